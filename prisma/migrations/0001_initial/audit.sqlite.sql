-- The rowid is the event's position, so matches come out in order of time and a page stops reading when it is full.
-- Terms arrive ready-made, split by spaces.
CREATE VIRTUAL TABLE "AuditTerms" USING fts5(
  terms, content = '', contentless_delete = 1, detail = none, tokenize = "ascii tokenchars '._-@='"
);
INSERT INTO "AuditTerms" ("AuditTerms", rank) VALUES ('hashsize', 16000000), ('automerge', 12), ('crisismerge', 32);
CREATE VIRTUAL TABLE "AuditVocabulary" USING fts5vocab("AuditTerms", instance);
