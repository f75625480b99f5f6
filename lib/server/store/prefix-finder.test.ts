import fc from "fast-check";
import { expect, test } from "vitest";
import { seeded } from "@/lib/testing/seeded";
import { prefixFinder } from "./prefix-finder";

test("it finds exactly the prefixes that start a term", () => {
  const word = fc.string({ unit: fc.constantFrom("a", "b", ".", "𐐨", "𐐩"), minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(fc.array(word), fc.array(word), (prefixes, terms) => {
      const expected = prefixes.filter((prefix) => terms.some((term) => term.startsWith(prefix)));
      const find = prefixFinder(prefixes);
      // Twice, as a search leaves its marks behind.
      for (const found of [find(terms.join(" ")), find(terms.join(" "))])
        expect(found.sort()).toEqual([...new Set(expected)].sort());
    }),
    seeded(),
  );
});
