-- The rowid is the recording's id and the block's number in one, so a search needs no join to learn whose text matched.
CREATE VIRTUAL TABLE "RecordingTrigrams" USING fts5(
  text, content = '', contentless_delete = 1, detail = none, tokenize = trigram
);
INSERT INTO "RecordingTrigrams" ("RecordingTrigrams", rank) VALUES ('hashsize', 16000000), ('automerge', 8);
CREATE TRIGGER "RecordingText_insert" AFTER INSERT ON "RecordingText" BEGIN
  INSERT INTO "RecordingTrigrams" (rowid, text) VALUES ((new."recordingId" << 22) + new."block", new."text");
END;
CREATE TRIGGER "RecordingText_delete" AFTER DELETE ON "RecordingText" BEGIN
  DELETE FROM "RecordingTrigrams" WHERE rowid = (old."recordingId" << 22) + old."block";
END;
