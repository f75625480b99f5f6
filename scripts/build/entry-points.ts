import manifest from "@/package.json";

/** What the package exports: `gatehouse/<name>` and its source. Each also has a line in package.json's `exports`. */
export const LIBRARIES: Record<string, string> = {
  rbac: "lib/prover/index.ts",
  locks: "lib/client/locks/index.ts",
};

/** Programs, written to `dist/<name>.js`: the command, and any thread or process that it starts. */
export const PROGRAMS: Record<string, string> = {
  gatehouse: "lib/cli/main.ts",
  "store-thread": "lib/server/threads/worker.ts",
  "parse-thread": "lib/server/audit/parse-worker.ts",
  "render-thread": "lib/server/pages/worker.ts",
};

export const PROVER_WORKER = "components/prover/worker/main.ts";

/** What is installed with the package, and so not bundled. Zod is installed for the libraries' types alone. */
export const EXTERNALS = Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }).filter(
  (name) => name !== "zod",
);

/** What every step that compiles the sources depends on. */
export const SOURCES = ["lib", "package.json", "package-lock.json", "tsconfig.json", "scripts/build"];
