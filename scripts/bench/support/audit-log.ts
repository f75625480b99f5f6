import { randomUUID } from "node:crypto";
import { appendFileSync } from "node:fs";
import { type SampleCast, sampleEvents } from "@/lib/server/audit/sample-events";

const DAYS = 90;

const CAST: SampleCast = {
  users: Array.from({ length: 1000 }, (_, index) => `user${index}@example.com`),
  roles: ["developer", "on-call"],
  hosts: Array.from({ length: 5000 }, (_, index) => ({
    id: randomUUID(),
    hostname: `web-${index}.prod.example.com`,
    addr: `10.${index % 7}.${index >> 8}.${index % 256}:3022`,
    labels: { env: "prod", team: `team-${index % 20}`, region: "us-east-1", arch: "x86_64" },
  })),
};

/** A made-up log of 90 days, by default the first of 2026. */
export function writeAuditLog(path: string, events: number, startMs = Date.UTC(2026, 0, 1)): void {
  let lines: string[] = [];
  let written = 0;
  for (const event of sampleEvents(CAST, startMs, events / (DAYS * 24))) {
    lines.push(`${JSON.stringify(event)}\n`);
    if (++written % 10_000 !== 0 && written < events) continue;
    appendFileSync(path, lines.join(""));
    if (written === events) return;
    lines = [];
  }
}
