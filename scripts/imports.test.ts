/** ESLint's rule against circles is slow, and passes over imports of types. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { LIBRARIES, PROGRAMS, PROVER_WORKER } from "./build/entry-points";

type Graph = Map<string, string[]>;

const FILES = ["app", "components", "e2e", "lib", "scripts"]
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`))
  .filter((file) => /\.tsx?$/.test(file) && !file.includes("/generated/"));

function importsOf(file: string): string[] {
  return ts.preProcessFile(readFileSync(file, "utf8")).importedFiles.flatMap(({ fileName: name }) => {
    if (!/^(@|\.\.?)\//.test(name)) return [];
    const base = name.startsWith("@/") ? name.slice(2) : posix.join(posix.dirname(file), name);
    return [`${base}.ts`, `${base}.tsx`, `${base}/index.ts`].find(existsSync) ?? [];
  });
}

const IMPORTS: Graph = new Map(FILES.map((file) => [file, importsOf(file)]));

function circlesIn(graph: Graph): string[] {
  const circles: string[] = [];
  const done = new Set<string>();
  function visit(file: string, way: string[]): void {
    if (way.includes(file)) circles.push([...way.slice(way.indexOf(file)), file].join(" → "));
    if (way.includes(file) || done.has(file)) return;
    for (const next of graph.get(file) ?? []) visit(next, [...way, file]);
    done.add(file);
  }
  for (const file of graph.keys()) visit(file, []);
  return circles;
}

test("no module imports itself by way of others, not even for a type or on demand", () => {
  expect(circlesIn(IMPORTS)).toEqual([]);
  const withCircle = new Map(IMPORTS).set("lib/common/lists.ts", ["lib/cli/main.ts"]);
  expect(circlesIn(withCircle)).not.toEqual([]);
});

/** What stays at a released path when its code has moved. */
function onlyReExports(file: string): boolean {
  const { statements } = ts.createSourceFile(file, readFileSync(file, "utf8"), ts.ScriptTarget.Latest);
  return statements.every(ts.isExportDeclaration);
}

test("every module of lib/ and components/ is part of the product", () => {
  const isProduct = (file: string) => !/\.test\.|\/testing\//.test(file);
  const routes = FILES.filter((file) => file.startsWith("app/") && isProduct(file));
  const reached = new Set([...routes, ...Object.values({ ...LIBRARIES, ...PROGRAMS }), PROVER_WORKER]);
  for (const file of reached) for (const next of IMPORTS.get(file) ?? []) reached.add(next);
  const modules = FILES.filter((file) => /^(lib|components)\//.test(file) && isProduct(file));
  expect(modules.filter((file) => !reached.has(file) && !onlyReExports(file))).toEqual([]);
});
