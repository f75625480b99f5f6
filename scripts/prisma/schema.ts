import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ENGINES = ["sqlite", "postgresql"] as const;
export type Engine = (typeof ENGINES)[number];

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

function namesIn(folder: string, ending = ""): string[] {
  return readdirSync(folder)
    .filter((name) => name.endsWith(ending) && !name.startsWith("."))
    .sort();
}

/** The models of every feature, which both engines share. */
export function readModels(): string {
  const folder = join(ROOT, "prisma/models");
  return namesIn(folder, ".prisma")
    .map((name) => readFileSync(join(folder, name), "utf8"))
    .join("\n");
}

export function schemaFor(engine: Engine, models: string): string {
  return `datasource db {\n  provider = "${engine}"\n}\n\n${models}`;
}

export function migrationNames(): string[] {
  return namesIn(join(ROOT, "prisma/migrations"));
}

export function migrationPath(name: string, file = ""): string {
  return join(ROOT, "prisma/migrations", name, file);
}

/** The generated `<engine>.sql`, then each hand-written `<topic>.<engine>.sql` beside it. */
export function migrationSql(name: string, engine: Engine): string {
  const files = [`${engine}.sql`, ...namesIn(migrationPath(name), `.${engine}.sql`)];
  return files.map((file) => readFileSync(migrationPath(name, file), "utf8")).join("\n");
}
