import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { brotliCompress, constants, gzip } from "node:zlib";
import { build } from "esbuild";
import manifest from "@/package.json";
import { PROVER_WORKER, SOURCES } from "./entry-points";
import type { Step } from "./step";

const PACKAGE = "node_modules/z3-solver";
/** The version in the path lets browsers keep these files for good. */
const ASSET_PATH = `/z3/${manifest.dependencies["z3-solver"]}/`;
const OUT = `public${ASSET_PATH}`;

/** The solver is 35 MB, which Next would compress again for every request. Browsers refuse brotli on plain http. */
export const z3: Step = {
  name: "z3",
  inputs: [`${PACKAGE}/package.json`, "scripts/build/z3.ts"],
  outputs: [OUT],
  async run() {
    mkdirSync(OUT, { recursive: true });
    copyFileSync(`${PACKAGE}/build/z3-built.js`, `${OUT}z3-built.js`);
    const wasm = readFileSync(`${PACKAGE}/build/z3-built.wasm`);
    const [brotli, gzipped] = await Promise.all([
      promisify(brotliCompress)(wasm, { params: { [constants.BROTLI_PARAM_QUALITY]: 5 } }),
      promisify(gzip)(wasm),
    ]);
    writeFileSync(`${OUT}z3-built.wasm.br`, brotli);
    writeFileSync(`${OUT}z3-built.wasm.gz`, gzipped);
  },
};

/** Bundled apart from the pages, so that only the worker's content security policy allows WebAssembly. */
export const worker: Step = {
  name: "worker",
  inputs: [...SOURCES, "components"],
  outputs: ["public/z3/worker.js"],
  async run() {
    await build({
      entryPoints: [PROVER_WORKER],
      outfile: "public/z3/worker.js",
      bundle: true,
      minify: true,
      format: "iife",
      target: "es2023",
      define: { global: "globalThis", Z3_ASSET_PATH: JSON.stringify(ASSET_PATH) },
      logLevel: "warning",
    });
  },
};
