import fc from "fast-check";
import { expect, test } from "vitest";
import { DIALECTS } from "@/lib/rbac/types";
import { textFrom } from "@/lib/testing/saved-forms";
import { seeded } from "@/lib/testing/seeded";
import { pathOf, readCompareAddress } from "./compare/address";
import { parseMoment, recordingPath } from "./recordings/paths";

const text = textFrom("a&=#?%+ \né😀");

test("a comparison is read back from its address", () => {
  const choice = fc.record({ names: fc.uniqueArray(text.filter(Boolean)), yaml: fc.option(text, { nil: undefined }) });
  const address = fc.record({ first: choice, second: choice, dialect: fc.constantFrom(...DIALECTS) });
  fc.assert(
    fc.property(address, (address) => void expect(readCompareAddress(pathOf(address))).toEqual(address)),
    seeded(200),
  );
});

test("a moment of a recording is read back to the millisecond", () => {
  const property = fc.property(fc.integer({ min: 1, max: 1e10 }), text, (ms, q) => {
    const { searchParams } = new URL(recordingPath("sid", { ms, q }), "http://localhost");
    expect(parseMoment(searchParams.get("t"))).toBe(ms);
  });
  fc.assert(property, seeded(200));
});
