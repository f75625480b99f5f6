ALTER SEQUENCE "AuditEvent_seq_seq" AS BIGINT;
ALTER TABLE "AuditEvent"
  ALTER COLUMN "seq" TYPE BIGINT,
  ALTER COLUMN "fingerprint" TYPE TEXT COLLATE "C",
  ADD COLUMN "terms" TSVECTOR NOT NULL;
CREATE INDEX "AuditEvent_terms_idx" ON "AuditEvent" USING GIN ("terms");
