import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
import { LIBRARIES, SOURCES } from "./entry-points";
import type { Step } from "./step";

const OUT = "dist/types";
const OWN_IMPORT = /(?<=from |import\()"((?:@|\.)\/[^"]+)"/g;

/** Users' compilers know nothing of the `@/` alias, and under `nodenext` they need extensions. */
function withPortableImports(declarations: string, file: string): string {
  return declarations.replace(OWN_IMPORT, (_, target: string) =>
    target.startsWith("@/")
      ? `"./${posix.relative(posix.dirname(file), `${OUT}/${target.slice(2)}`)}.js"`
      : `"${target}.js"`,
  );
}

/** The compiler declares all that the libraries' code imports. Their types need far less, and fewer packages. */
function reachedFromLibraries(declarations: Map<string, string>): Set<string> {
  const files = new Set(Object.values(LIBRARIES).map((source) => `${OUT}/${source.replace(/\.ts$/, ".d.ts")}`));
  for (const file of files) {
    for (const [, target = ""] of declarations.get(file)?.matchAll(OWN_IMPORT) ?? []) {
      files.add(posix.join(posix.dirname(file), target.replace(/\.js$/, ".d.ts")));
    }
  }
  return files;
}

export const types: Step = {
  name: "types",
  inputs: SOURCES,
  outputs: [OUT],
  async run() {
    const { default: ts } = await import("typescript");
    const { config } = ts.readConfigFile("tsconfig.json", ts.sys.readFile);
    const program = ts.createProgram(Object.values(LIBRARIES), {
      ...ts.parseJsonConfigFileContent(config, ts.sys, process.cwd()).options,
      noEmit: false,
      noCheck: true,
      incremental: false,
      declaration: true,
      emitDeclarationOnly: true,
      rootDir: ".",
      outDir: OUT,
    });
    const declarations = new Map<string, string>();
    const { diagnostics } = program.emit(undefined, (file, text) => {
      declarations.set(file, withPortableImports(text, file));
    });
    if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));

    rmSync(OUT, { recursive: true, force: true });
    const reached = reachedFromLibraries(declarations);
    for (const [file, text] of declarations) {
      if (!reached.has(file)) continue;
      mkdirSync(posix.dirname(file), { recursive: true });
      writeFileSync(file, text);
    }
  },
};
