// Writes lib/server/store/generated/: a Prisma client for each engine, and the migrations as a module.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { devDependencies } from "@/package.json";
import { ENGINES, migrationNames, migrationSql, readModels, ROOT, schemaFor, type Engine } from "./schema";

const OUTPUT = join(ROOT, "lib/server/store/generated");

function generateClient(engine: Engine, models: string): void {
  const schema = join(OUTPUT, `${engine}.prisma`);
  const generator = `generator client {\n  provider = "prisma-client"\n  output = "./${engine}"\n  importFileExtension = ""\n}\n`;
  writeFileSync(schema, generator + schemaFor(engine, models));
  const prisma = createRequire(import.meta.url).resolve("prisma/build/index.js");
  execFileSync(process.execPath, [prisma, "generate", "--schema", schema], {
    // Prisma insists on a schema engine that it does not use here, and would download one. Any executable will do.
    env: { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: "1" },
    stdio: "pipe",
  });
}

function writeIfChanged(path: string, text: string): void {
  if (!existsSync(path) || readFileSync(path, "utf8") !== text) writeFileSync(path, text);
}

const models = readModels();
const stampPath = join(OUTPUT, "stamp");
const stamp = createHash("sha256").update(devDependencies.prisma).update(models).digest("hex");
if (!existsSync(stampPath) || readFileSync(stampPath, "utf8") !== stamp) {
  rmSync(OUTPUT, { recursive: true, force: true });
  mkdirSync(OUTPUT, { recursive: true });
  for (const engine of ENGINES) generateClient(engine, models);
  writeFileSync(stampPath, stamp);
}

const migrations = migrationNames().map((name) => ({
  name,
  ...Object.fromEntries(ENGINES.map((engine) => [engine, migrationSql(name, engine)])),
}));
writeIfChanged(join(OUTPUT, "migrations.ts"), `export const MIGRATIONS = ${JSON.stringify(migrations, null, 2)};\n`);
