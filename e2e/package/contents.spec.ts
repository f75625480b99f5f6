import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "@playwright/test";
import { PACKAGE_DIR } from "../support/server";

const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url)).slice(0, -1);

const files = readdirSync(PACKAGE_DIR, { recursive: true, encoding: "utf8" }).filter(
  (file) => !file.startsWith("node_modules") && statSync(join(PACKAGE_DIR, file)).isFile(),
);
const read = (file: string) => readFileSync(join(PACKAGE_DIR, file), "latin1");

test("the package holds the build and nothing else", () => {
  const top = new Set(files.map((file) => file.split("/")[0]).filter((name) => !/^licen[cs]e/i.test(name)));
  expect([...top].sort()).toEqual([".next", "README.md", "dist", "next.config.ts", "package.json", "public"]);
  expect(files.filter((file) => /\.(test|spec)\.|\/(testing|cache)\/|\.map$|\.nft\.json$/.test(file))).toEqual([]);
});

test("no file names the folder that it was built in", () => {
  // A name such as /app or /src occurs in code for other reasons.
  test.skip(CHECKOUT.lastIndexOf("/") === 0, "the checkout's path is too short to search for");
  expect(files.filter((file) => read(file).includes(CHECKOUT))).toEqual([]);
});

test("each dependency is imported, or is a peer of Next", () => {
  const { dependencies, optionalDependencies } = JSON.parse(read("package.json"));
  const code = files.filter((file) => /^dist\/.*\.(js|ts)$/.test(file)).map(read);
  const isImported = (name: string) =>
    code.some((text) => new RegExp(`(from|import\\()[^"]{0,40}"${name}["/]`).test(text));
  const unused = Object.keys({ ...dependencies, ...optionalDependencies }).filter((name) => !isImported(name));
  expect(unused).toEqual(["react", "react-dom"]);
});

test("bundled code comes with its licences", () => {
  const notices = read("dist/THIRD-PARTY-NOTICES.txt");
  for (const name of ["commander", "re2js", "@codemirror/view", "@xterm/xterm", "geist", "z3-solver"]) {
    expect(notices).toMatch(new RegExp(`^${name} \\d.*\\n\\n(?!.*holds no copy)`, "m"));
  }
  expect(notices).not.toMatch(/^(vitest|eslint) \d/m);
});
