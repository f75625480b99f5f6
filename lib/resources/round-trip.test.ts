import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { fixturePath, thirdPartyPath } from "@/lib/testing/fixtures";
import { seeded } from "@/lib/testing/seeded";
import { isError } from "./diagnostic";
import { parseJson, toJson } from "./json";
import { readResources, readResourcesOrThrow } from "./read";
import { readYaml } from "./yaml-reader";
import { toYaml, toYamlDocuments } from "./yaml-writer";

const valuesOf = (input) => readResourcesOrThrow(input).resources.map(({ value }) => value);

describe.each(["roles", "users", "nodes"])("a real cluster's %s", (kind) => {
  const [yaml, json] = ["yaml", "json"].map((type) => readFileSync(fixturePath(`cluster/get/${kind}.${type}`), "utf8"));

  test("read without a warning", () => {
    expect([...readResources(yaml).diagnostics, ...readResources(json).diagnostics]).toEqual([]);
  });

  test("come out byte for byte as tctl printed them", () => {
    expect(toYamlDocuments(valuesOf(yaml))).toBe(yaml);
    expect(toJson(valuesOf(json), 4)).toBe(json.trimEnd());
  });
});

const examples = thirdPartyPath("rbac");

describe.skipIf(!examples)("other people's files", () => {
  const filesIn = (folder) =>
    examples
      ? readdirSync(`${examples}/${folder}`).flatMap((name) => (/\.ya?ml$/.test(name) ? `${folder}/${name}` : []))
      : [];
  const broken = "rbac-linter/data/admin.yml";

  test.each([...filesIn("public"), ...filesIn("rbac-linter/data")].filter((file) => file !== broken))("%s", (file) => {
    const { resources } = readResourcesOrThrow(readFileSync(`${examples}/${file}`));
    const values = resources.map(({ value }) => value);
    expect(values.length).toBeGreaterThan(0);
    expect(valuesOf(toYamlDocuments(values))).toEqual(values);
    expect(valuesOf(toJson(values))).toEqual(values);
    expect(resources.flatMap(({ text }) => valuesOf(text))).toEqual(values);
  });

  test("a stray bracket is located", () => {
    const { diagnostics } = readResources(readFileSync(`${examples}/${broken}`));
    expect(diagnostics).toMatchObject([{ code: "syntax", line: 42, column: 69 }]);
  });
});

describe("any value", () => {
  const fragments = [..."-?:#,[]{}&*!|>'\"%@`\\ \n\t\r._~=+01e", "\u0085", "\u00a0", "\u2028", "\ufeff", "😀"];
  const words = ["y", "No", "null", "---", "...", "<<", "__proto__", "0x1f", "12:30", "2021-01-01", ".inf", "a", "\n"];
  const text = fc.oneof(
    fc.string({ unit: fc.constantFrom(...fragments, ...words), maxLength: 5 }),
    fc.string({ unit: "binary", maxLength: 5 }),
  );
  const big = fc.bigInt({ min: 2n ** 53n, max: 2n ** 64n }).chain((n) => fc.constantFrom(n, -n));
  const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((n) => n + 0);
  const mapOf = (entry) => fc.array(fc.tuple(text, entry), { maxLength: 4 }).map(Object.fromEntries);
  const nested = (leaf) =>
    mapOf(
      fc.letrec((tie) => ({
        value: fc.oneof({ maxDepth: 3 }, leaf, fc.array(tie("value"), { maxLength: 3 }), mapOf(tie("value"))),
      })).value,
    );
  const value = nested(fc.oneof(text, text, big, number, fc.boolean(), fc.constant(null)));
  const settings = seeded(500);

  test("survives YAML and JSON", () => {
    const property = fc.property(value, (extra) => {
      const resource = { kind: "app", metadata: { name: "a" }, status: extra };
      expect(valuesOf(toYaml(resource))).toEqual([resource]);
      expect(valuesOf(toJson(resource))).toEqual([resource]);
      expect(parseJson(toJson(extra, 2))).toEqual(extra);
    });
    fc.assert(property, settings);
  });

  test("means the same to another YAML 1.1 parser", () => {
    const property = fc.property(nested(text), (strings) => {
      expect(parse(toYaml(strings), { version: "1.1" })).toEqual(readYaml(toYaml(strings)).value);
    });
    fc.assert(property, settings);
  });

  test("damage to a file gives located diagnostics, never a crash", () => {
    const files = ["yaml", "json"].map((type) =>
      readFileSync(fixturePath(`cluster/get/roles.${type}`), "utf8").slice(0, 2500),
    );
    const edits = fc.array(fc.tuple(fc.nat(2500), fc.nat(8), text), { maxLength: 4 });
    const property = fc.property(fc.constantFrom(...files), edits, (file, changes) => {
      const damaged = changes.reduce((all, [at, cut, added]) => all.slice(0, at) + added + all.slice(at + cut), file);
      for (const { line, start } of readResources(damaged).diagnostics.filter(isError)) {
        expect(line).toBeGreaterThan(0);
        expect(start).toBeLessThanOrEqual(damaged.length);
      }
    });
    fc.assert(property, settings);
  });
});
