-- The term is that of the outcome "failure". A histogram counts failures from this index, without reading their rows.
CREATE INDEX "AuditEvent_failures_idx" ON "AuditEvent" ("position") WHERE "terms" @@ $$'=ad44211aa9a274b85c12'$$::tsquery;
