import fc from "fast-check";
import { expect, test } from "vitest";
import { compileRegex } from "@/lib/language/regex";
import { textFrom } from "@/lib/testing/saved-forms";
import { seeded } from "@/lib/testing/seeded";
import { readLinterValue } from "./linter-values";

test("a trait is found between its prefix and its suffix, and loses the suffix where it comes first", () => {
  const affix = textFrom("a-.* ", 3);
  const trait = fc.record({ namespace: fc.constantFrom("internal", "external"), name: fc.constantFrom("a", "é_1") });
  const property = fc.property(affix, trait, affix, (prefix, { namespace, name }, suffix) => {
    const read = readLinterValue(`${prefix}{{${namespace}.${name}}}${suffix}`);
    expect(read).toEqual({ kind: "trait", namespace, name, prefix, suffix: prefix && suffix });
  });
  fc.assert(property, seeded(300));
});

test("a value that is read as a regex matches whole values, as JavaScript's would", () => {
  const source = textFrom([..."ab.|*+?", "(a|b)", "[^a]", "{1,2}"], 4);
  const property = fc.property(source, textFrom("ab\n", 3), (source, value) => {
    const read = readLinterValue(source);
    fc.pre(read.kind === "regex");
    expect(compileRegex(read.pattern).test(value)).toBe(new RegExp(`^(?:${source})$`, "s").test(value));
  });
  fc.assert(property, seeded(500));
});
