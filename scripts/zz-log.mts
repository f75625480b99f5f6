import { writeAuditLog } from "@/scripts/bench/support/audit-log";
writeAuditLog("/tmp/lx/more.log", 250000, Date.UTC(2026,3,2));
