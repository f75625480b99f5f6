// npm run migration -- NAME     adds a migration for what has changed in prisma/models/
// npm run migration -- --redo   writes the newest one again; only for a migration that was never released
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { diffModels } from "./diff";
import { ENGINES, migrationNames, migrationPath, readModels } from "./schema";

const [argument = ""] = process.argv.slice(2);
if (!/^(--redo|[a-z][a-z0-9_]*)$/.test(argument)) {
  console.error("Give the migration a name such as add_recordings, or pass --redo.");
  process.exit(2);
}

const earlier = migrationNames();
const name = (argument === "--redo" && earlier.pop()) || `${String(earlier.length + 1).padStart(4, "0")}_${argument}`;
const previous = earlier.at(-1);
const before = previous ? readFileSync(migrationPath(previous, "models.snapshot"), "utf8") : "";
const after = readModels();

const scripts = [];
for (const engine of ENGINES) scripts.push({ engine, sql: await diffModels(engine, before, after) });
mkdirSync(migrationPath(name), { recursive: true });
for (const { engine, sql } of scripts) writeFileSync(migrationPath(name, `${engine}.sql`), sql);
writeFileSync(migrationPath(name, "models.snapshot"), after);
await import("./generate");
console.error(
  `Wrote prisma/migrations/${name}. Read it: where SQLite rebuilds a table, the table's triggers are lost.`,
);
