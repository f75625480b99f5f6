-- The strings in each recording's session, for rules that allow only the sessions that hold one, such as a user's name.
-- A session that is nested too deeply for SQLite has the number 0 instead, which stands for any string.
CREATE TABLE "RecordingString" (
  "string" BLOB NOT NULL,
  "recordingId" INTEGER NOT NULL,
  PRIMARY KEY ("string", "recordingId")
) WITHOUT ROWID;
CREATE INDEX "RecordingString_recordingId" ON "RecordingString" ("recordingId");
CREATE TRIGGER "Recording_insert" AFTER INSERT ON "Recording" BEGIN
  INSERT INTO "RecordingString" SELECT DISTINCT atom, new."id"
  FROM json_tree(iif(json_valid(new."session"), new."session", '0')) WHERE type = 'text' OR atom = 0 AND parent IS NULL;
END;
CREATE TRIGGER "Recording_update" AFTER UPDATE OF "session" ON "Recording" BEGIN
  DELETE FROM "RecordingString" WHERE "recordingId" = old."id";
  INSERT INTO "RecordingString" SELECT DISTINCT atom, new."id"
  FROM json_tree(iif(json_valid(new."session"), new."session", '0')) WHERE type = 'text' OR atom = 0 AND parent IS NULL;
END;
CREATE TRIGGER "Recording_delete" AFTER DELETE ON "Recording" BEGIN
  DELETE FROM "RecordingString" WHERE "recordingId" = old."id";
END;
-- Sets off the trigger for the recordings that are there.
UPDATE "Recording" SET "session" = "session";
