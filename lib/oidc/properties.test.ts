import fc from "fast-check";
import { UnsecuredJWT } from "jose";
import { expect, test } from "vitest";
import { LanguageError } from "@/lib/language/errors";
import { decodeText } from "@/lib/resources/text";
import { savedForm, spoiling } from "@/lib/testing/saved-forms";
import { seeded } from "@/lib/testing/seeded";
import { readClaims } from "./dry-run";
import { compileTraitEntry } from "./login-rules/compile";

const claims = fc
  .dictionary(fc.string(), fc.jsonValue({ maxDepth: 2 }))
  .map((each) => JSON.parse(JSON.stringify(each)));
const token = (claims) => new UnsecuredJWT(claims).encode();
const pasting = fc.constantFrom(
  (claims) => JSON.stringify(claims, null, 2),
  (claims) => JSON.stringify({ token_type: "Bearer", id_token: token(claims) }),
  (claims) => `Bearer ${token(claims)}`,
  (claims) => ` “${token(claims).replace(/.{20}/g, "$&\n")}”`,
);

test("claims are read as JSON or from a token, however they are saved", () => {
  const property = fc.property(claims, pasting, savedForm, (claims, paste, save) => {
    expect(readClaims(decodeText(save(`${paste(claims)}\n`)).text)).toMatchObject({ claims });
  });
  fc.assert(property, seeded(300));
});

test("spoilt claims give an object or an error, never a crash", () => {
  const property = fc.property(claims, pasting, spoiling, (claims, paste, spoil) => {
    const read = readClaims(spoil(Buffer.from(paste(claims))).toString());
    expect("error" in read ? read.error : JSON.stringify(read.claims)).toMatch(/^(th|\{)/);
  });
  fc.assert(property, seeded(500));
});

test.each([
  ['{"groups": ["a",]}', /comma before a closing bracket/],
  ['// ann\n{"sub": "a"}', /no comments/],
  ['```json\n{"sub": "a"}\n```', /Markdown fence/],
  ["{“sub”: “a”}", /curly quotes/],
  ['{\n\u00a0"sub": "a"}', /line 2.*no-break/],
  ['{"sub": "“a”", "gro', /cut off/],
])("the claims %j are refused with the cause", (text, cause) => {
  expect(readClaims(text)).toEqual({ error: expect.stringMatching(cause) });
});

const SCOPE = { external: new Map([["groups", new Set(["a", "B"])]]), claims: { groups: ["a", "B"] } };

test("a login rule's sets come out as plain lists would have them", () => {
  const word = fc.constantFrom("a", "B", "c");
  const { set } = fc.letrec<{ set: [source: string, items: string[]] }>((tie) => ({
    set: fc.oneof(
      { maxDepth: 4, depthSize: "large" },
      fc.constant(["external.groups", ["a", "B"]]),
      fc.array(word).map((items) => [`set(${items.map((item) => `"${item}"`)})`, items]),
      fc.tuple(tie("set"), word).map(([[a, items], word]) => [`${a}.add("${word}")`, [...items, word]]),
      fc
        .tuple(tie("set"), word)
        .map(([[a, items], word]) => [`${a}.remove("${word}")`, items.filter((x) => x !== word)]),
      tie("set").map(([a, items]) => [`strings.lower(${a})`, items.map((item) => item.toLowerCase())]),
      fc.tuple(tie("set"), tie("set")).map(([[a, first], [b, second]]) => [`union(${a}, ${b})`, [...first, ...second]]),
      fc
        .tuple(tie("set"), tie("set"), word)
        .map(([[a, first], [b, second], word]) => [
          `ifelse(${a}.contains("${word}"), ${a}, ${b})`,
          first.includes(word) ? first : second,
        ]),
    ) as fc.Arbitrary<[string, string[]]>,
  }));
  fc.assert(
    fc.property(set, ([source, items]) => void expect(compileTraitEntry(source)(SCOPE)).toEqual(new Set(items))),
    seeded(500),
  );
});

test("any calls in a login rule give a set or a language error, never a crash", () => {
  const callee = fc.constantFrom(
    ..."set dict pair union ifelse choose option isempty jsonpath email.local regexp.replace strings.split".split(" "),
    ..."external.put external.add_values external.groups.add external.constructor".split(" "),
  );
  const { call } = fc.letrec<{ call: string }>((tie) => ({
    call: fc.oneof(
      { maxDepth: 3, depthSize: "large" },
      fc.constantFrom("external", "external.groups", "true", '""', '"("', '"$.groups"', '"$["', "1"),
      fc.tuple(callee, fc.array(tie("call"), { maxLength: 3 })).map(([name, args]) => `${name}(${args})`),
    ),
  }));
  const property = fc.property(call, (source) => {
    try {
      return [...compileTraitEntry(source)(SCOPE)].every((item) => typeof item === "string");
    } catch (error) {
      if (!(error instanceof LanguageError)) throw error;
    }
  });
  fc.assert(property, seeded(3000));
});
