-- The prefixes that have a term of their own in "AuditTerms". Older events get theirs in order of position, and
-- "reached" is how far that has come: null once it is done. "lastSeq" is the last arrival that was given its own.
CREATE TABLE "AuditPrefix" (
  "prefix" TEXT NOT NULL PRIMARY KEY,
  "reached" BIGINT,
  "lastSeq" INTEGER NOT NULL
) WITHOUT ROWID;
