import { chmodSync, existsSync, readdirSync, rmSync } from "node:fs";
import { build } from "esbuild";
import { EXTERNALS, LIBRARIES, PROGRAMS, SOURCES } from "./entry-points";
import type { Step } from "./step";

/** Bundled CommonJS packages call `require` for Node's own modules. */
const BANNER = `#!/usr/bin/env node
import { createRequire as createBundleRequire } from "node:module";
const require = createBundleRequire(import.meta.url);`;

const ENTRY_POINTS = { ...PROGRAMS, ...LIBRARIES };

export const cli: Step = {
  name: "cli",
  inputs: SOURCES,
  outputs: Object.keys(ENTRY_POINTS).map((name) => `dist/${name}.js`),
  async run() {
    const previous = existsSync("dist") ? readdirSync("dist").filter((name) => name.endsWith(".js")) : [];
    for (const name of previous) rmSync(`dist/${name}`);
    await build({
      entryPoints: ENTRY_POINTS,
      // Chunks stay beside the entry points, so that any module finds the package's root one folder up.
      outdir: "dist",
      bundle: true,
      splitting: true,
      format: "esm",
      platform: "node",
      target: "node20",
      external: EXTERNALS,
      banner: { js: BANNER },
      logLevel: "warning",
    });
    chmodSync("dist/gatehouse.js", 0o755);
  },
};
