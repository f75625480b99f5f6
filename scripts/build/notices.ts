import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { EXTERNALS, LIBRARIES, PROGRAMS, PROVER_WORKER, SOURCES } from "./entry-points";
import { sourcesUnder, type Step } from "./step";

const OUT = "dist/THIRD-PARTY-NOTICES.txt";
const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;
const LICENCE_FILE = /^(licen[cs]e|copying|notice)/i;
const LICENCE_SECTION = /(?<=^#+ licen[cs]e\s+)\S.*/ims;

/** Parts of these reach the build by other ways than an import: the pages' runtime, styles, the solver, the store's client. */
const COPIED = ["next", "react", "react-dom", "tailwindcss", "z3-solver", "@prisma/client"];

/** Turbopack does not say what it has bundled, so esbuild follows the imports of the pages as well. */
async function bundledPackages(): Promise<Set<string>> {
  const routes = sourcesUnder("app").filter((file) => /\.tsx?$/.test(file));
  const { metafile } = await build({
    entryPoints: [...Object.values({ ...PROGRAMS, ...LIBRARIES }), PROVER_WORKER, ...routes],
    outdir: "dist",
    write: false,
    metafile: true,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    external: [...EXTERNALS, "server-only"],
    loader: { ".css": "empty" },
    logLevel: "error",
  });
  const imported = Object.keys(metafile.inputs).flatMap((file) => PACKAGE_FOLDER.exec(file)?.[0] ?? []);
  return new Set([...imported, ...COPIED.map((name) => `node_modules/${name}`)]);
}

interface Manifest {
  name: string;
  version: string;
  license?: string;
  author?: string | { name: string };
}

function textsIn(folder: string, name: RegExp): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && name.test(entry.name))
    .map((entry) => readFileSync(`${folder}/${entry.name}`, "utf8").trim());
}

function noticeOf(folder: string): string {
  const { name, version, license, author }: Manifest = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const texts = textsIn(folder, LICENCE_FILE);
  if (texts.length === 0)
    texts.push(...textsIn(folder, /^readme/i).flatMap((text) => LICENCE_SECTION.exec(text) ?? []));
  if (texts.length === 0) {
    const by = typeof author === "object" ? author.name : author;
    texts.push(`${by ? `By ${by}. ` : ""}The package holds no copy of its licence.`);
  }
  return [`${name} ${version}${license ? ` (${license})` : ""}`, ...texts].join("\n\n");
}

export const notices: Step = {
  name: "notices",
  inputs: [...SOURCES, "app", "components"],
  outputs: [OUT],
  async run() {
    const sections = [...new Set([...(await bundledPackages())].map(noticeOf))].sort();
    const heading = "Gatehouse's build holds code and fonts of these packages, under their own licences.";
    mkdirSync("dist", { recursive: true });
    writeFileSync(OUT, `${[heading, ...sections].join(`\n\n${"-".repeat(80)}\n\n`)}\n`);
  },
};
