// A backup of the full store, and its restore into SQLite and, with TEST_DATABASE_URL, into PostgreSQL.
// BENCH_DATA_DIR keeps the store for the next run.
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createDatabase, TEST_DATABASE_URL } from "@/lib/server/store/testing/databases";
import { measureCommand } from "./support/command";
import { fillStore } from "./support/full-store";
import { report } from "./support/measure";

const folder = mkdtempSync(join(tmpdir(), "gatehouse-bench-"));
const file = join(folder, "backup.tar");

function measure(label: string, command: string, dataDir: string): void {
  const { seconds, peakMb, stdout } = measureCommand([command, file, "--data-dir", dataDir]);
  if (!stdout.includes("10,000 recordings")) throw new Error(`The ${label} failed.`);
  report(label, seconds, "s");
  report("  peak memory", peakMb, "MB");
}

try {
  const dataDir = process.env.BENCH_DATA_DIR ?? join(folder, "full");
  await fillStore(dataDir);
  measure("backup", "backup", dataDir);
  report("  size of the file", statSync(file).size / 2 ** 20, "MB");
  measure("restore into SQLite", "restore", join(folder, "sqlite"));
  if (TEST_DATABASE_URL) {
    const { url, drop } = await createDatabase();
    process.env.DATABASE_URL = url;
    try {
      measure("restore into PostgreSQL", "restore", join(folder, "postgresql"));
    } finally {
      await drop();
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}
