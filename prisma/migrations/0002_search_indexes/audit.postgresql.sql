-- The term is that of the outcome "failure". A histogram counts failures from this index, without reading their rows.
CREATE INDEX "AuditEvent_failures_idx" ON "AuditEvent" ("position") WHERE "terms" @@ $$'=ad44211aa9a274b85c12'$$::tsquery;

-- Counts read the row of each event that no vacuum has seen, and by default a fifth of the log may be such. The setting
-- came with version 13.
DO $$ BEGIN
  IF current_setting('server_version_num')::int >= 130000 THEN
    ALTER TABLE "AuditEvent" SET (autovacuum_vacuum_insert_scale_factor = 0.01);
  END IF;
END $$;
