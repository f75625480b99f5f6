import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { bindMigrationAwareSqlAdapterFactory } from "@prisma/driver-adapter-utils";
import type { SchemaEngine } from "@prisma/schema-engine-wasm";
import { schemaFor, type Engine } from "./schema";

interface Bindings {
  SchemaEngine: typeof SchemaEngine;
  __wbg_set_wasm(exports: WebAssembly.Exports): void;
}

/** The package expects a bundler to link its WebAssembly, so that is done by hand. */
async function loadSchemaEngine(): Promise<typeof SchemaEngine> {
  const specifier = "@prisma/schema-engine-wasm/schema_engine_bg";
  const bindings = (await import(specifier)) as Bindings & WebAssembly.ModuleImports;
  const folder = dirname(createRequire(import.meta.url).resolve(specifier));
  const wasm = readFileSync(join(folder, "schema_engine_bg.wasm"));
  const { instance } = await WebAssembly.instantiate(wasm, { "./schema_engine_bg.js": bindings });
  bindings.__wbg_set_wasm(instance.exports);
  (instance.exports.__wbindgen_start as () => void)();
  return bindings.SchemaEngine;
}

/** Comparing two schemas touches no database, but the engine wants a connection all the same. */
function idleAdapter(engine: Engine): ReturnType<typeof bindMigrationAwareSqlAdapterFactory> {
  const identity = { provider: engine === "sqlite" ? "sqlite" : "postgres", adapterName: "idle" } as const;
  const connection = {
    ...identity,
    queryRaw: async () => ({ columnNames: [], columnTypes: [], rows: [] }),
    executeRaw: async () => 0,
    executeScript: async () => {},
    dispose: async () => {},
    startTransaction: () => Promise.reject(new Error("there is no database")),
    getConnectionInfo: () => ({ schemaName: "public", supportsRelationJoins: false }),
  };
  const connect = async (): Promise<typeof connection> => connection;
  return bindMigrationAwareSqlAdapterFactory({ ...identity, connect, connectToShadowDb: connect });
}

const schemaEngine = await loadSchemaEngine();

/** The SQL that takes a database from the models `before` to the models `after`. */
export async function diffModels(engine: Engine, before: string, after: string): Promise<string> {
  const path = "schema.prisma";
  const side = (models: string): { tag: "schemaDatamodel"; files: { path: string; content: string }[] } => ({
    tag: "schemaDatamodel",
    files: [{ path, content: schemaFor(engine, models) }],
  });
  const instance = await schemaEngine.new(
    { datamodels: [[path, schemaFor(engine, after)]] },
    () => {},
    idleAdapter(engine),
  );
  const { stdout } = await instance.diff({
    from: side(before),
    to: side(after),
    script: true,
    exitCode: false,
    filters: { externalTables: [], externalEnums: [] },
  });
  return `${(stdout ?? "").trimEnd()}\n`;
}
