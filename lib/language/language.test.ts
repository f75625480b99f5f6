import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { seeded } from "@/lib/testing/seeded";
import { emailLocalPart } from "./email";
import { LanguageError, LimitError } from "./errors";
import { evaluateBool } from "./evaluate";
import { parseLabelExpression } from "./label-expression";
import { toLower, toUpper } from "./letter-case";
import { compilePattern } from "./pattern";
import { compileRegex, MAX_REGEX_LENGTH, parseReplacement, replaceAll } from "./regex";
import { MAX_EXPRESSION_DEPTH } from "./syntax";
import { expandTemplate, parseTemplate } from "./template";
import { parseWhere } from "./where";

describe("patterns", () => {
  test.each([
    ["^a.$", "a\r", true],
    ["^a$", "a\n", false],
    ["^\\s$", "\v", false],
    ["^\\w$", "é", false],
    ["^.$", "😀", true],
    ["^a{,2}$", "a{,2}", true],
    ["^cost\\$", "cost$ly", true],
    ["a*", "a\nb", false],
    ["(?i)^a$", "A", false],
  ])("%j on %j is %s", (pattern, value, expected) => {
    expect(compilePattern(pattern)(value)).toBe(expected);
  });

  test("a pattern that would make a backtracking engine hang is answered", () => {
    expect(compilePattern("^(a+)+$")(`${"a".repeat(5_000)}!`)).toBe(false);
  });

  test.each(["a".repeat(MAX_REGEX_LENGTH + 1), "a{1000}".repeat(200), "a{1000}".repeat(2000)])(
    "an oversized regex is past the limit, not invalid (%#)",
    (source) => {
      expect(() => compileRegex(source)).toThrow(LimitError);
    },
  );

  test.each([
    ["a*", "-", "baac", "-b-c-"],
    ["(a)(b)?", "[$2$1]", "a", "[a]"],
    ["(a)", "$1x|${1}x|$$|$|$01", "a", "|ax|$|$|"],
    ["(?P<n>a)", "$n$constructor", "a", "a"],
    ["", "-", "😀", "-😀-"],
  ])("replacing %j with %j in %j gives %j", (source, to, text, expected) => {
    const regex = compileRegex(source);
    expect(replaceAll(regex, parseReplacement(regex, to), text)).toBe(expected);
  });
});

test.each([
  ["bob@x.io", "bob"],
  [" bob@x.io (Bob (work)) ", "bob"],
  ["Bob S. <b.s+t@x.io>", "b.s+t"],
  ['"S, Bob" <bob@x.io>', "bob"],
  ['"a \\"b"@x.io', 'a "b'],
  ['"a@b"@x.io', "a"],
  ["team: bob@x.io;", "bob"],
  ["josé@x.io", "josé"],
  ...[
    "",
    "bob",
    "bob@",
    "a..b@x.io",
    "bob@x.io.",
    "a@b@c",
    "a@x.io, b@x.io",
    "<bob@x.io",
    "bob@x.io (open",
    "bob@x.io\n",
  ].map((bad) => [bad, undefined]),
])("the local part of %j is %j", (address, expected) => {
  expect(emailLocalPart(address!)).toBe(expected);
});

test("case is mapped one code point to one", () => {
  expect([toUpper("ßᾳé"), toLower("İΑΣ")]).toEqual(["ßᾼÉ", "iασ"]);
});

describe("templates", () => {
  const user = { name: "alice", traits: { team: ["a", "", "b"], logins: ["root"], "a-b": ["c"] } };

  test.each([
    [" x-{{ external.team }}-y ", ["x-a-y", "x-b-y"]],
    [" literal ", [" literal "]],
    ["{{typo.logins}}", ["root"]],
    ["{{(external[`a-b`])}}", ["c"]],
    ["{{user.metadata.name}}", ["alice"]],
    ['{{"\\x41\\u00e9\\303\\251"}}', ["Aéé"]],
  ])("%j gives %j", (source, expected) => {
    expect(expandTemplate(parseTemplate(source), user)).toEqual(expected);
  });

  test.each([
    ["{{internal.team}}", "not an internal trait"],
    ["{{external.type}}", "Go keyword"],
    ["{{external.a-b}}", "not part of the language"],
    ["{{external['team']}}", "single quotes"],
    ['{{external.a["b"]}}', "not a known name"],
    ["{{external.team}}{{external.team}}", "no other brace"],
    ['{{regexp.replace(external.team, "\\w", "")}}', "not an escape"],
    ["{{external.constructor}}", "yields no value"],
  ])("%j fails: %s", (source, cause) => {
    expect(expandTemplate(parseTemplate(source), user)).toMatchObject({ message: expect.stringContaining(cause) });
  });
});

describe("expression syntax", () => {
  const run = (source: string) => {
    const term = parseLabelExpression(source);
    return term instanceof LanguageError
      ? "error"
      : evaluateBool(term, { user: { name: "a" }, labels: new Map([["t", "1"]]) });
  };

  test.each([
    ['labels.t == "2" || // no\n /* yes */ labels.t == "1"\n', true],
    ['contains(\n labels.t,\n "1",\n)', true],
    ['contains(labels.t, "1"\n)', "error"],
    ['labels.t == "1" /* a\nb */ || labels.t == "2"', "error"],
    ['!labels.t == "1"', "error"],
  ])("%j is %s", (source, expected) => {
    expect(run(source)).toBe(expected);
  });

  test("a long chain is no deep nesting, but deep nesting is past the limit", () => {
    expect(run(Array.from({ length: 3_000 }, (_, index) => `labels.t == "${index}"`).join(" || "))).toBe(true);
    for (const opener of ["(", "!", "set("])
      expect(() => run(opener.repeat(MAX_EXPRESSION_DEPTH + 2))).toThrow(LimitError);
  });

  test("operators bind as they do in JavaScript, whose rules for these are Go's", () => {
    const { condition } = fc.letrec<{ condition: string }>((tie) => ({
      condition: fc.oneof(
        { maxDepth: 5 },
        fc.constantFrom('labels.t == "1"', 'labels.t != "1"'),
        tie("condition").map((inner) => `!(${inner})`),
        fc.tuple(tie("condition"), fc.constantFrom("&&", "||"), tie("condition")).map((parts) => parts.join(" ")),
      ),
    }));
    fc.assert(
      fc.property(condition, (source) => run(source) === new Function("labels", `return ${source}`)({ t: "1" })),
      seeded(2000),
    );
  });

  test("any text gives a term or a language error, never a crash", () => {
    const pieces = fc.constantFrom(
      ...'()[].,!"`\\\n {}'.split(""),
      "&&",
      "==",
      "labels",
      "user",
      "set",
      "contains",
      "email.local",
      "1",
      '"a"',
      "{{",
      "}}",
    );
    fc.assert(
      fc.property(fc.array(pieces, { maxLength: 12 }), (parts) => {
        const source = parts.join("");
        for (const result of [parseLabelExpression(source), parseWhere(source)])
          expect(result instanceof LanguageError || "op" in result).toBe(true);
        expect(["literal", "template", "broken"]).toContain(parseTemplate(`{{${source}}}`).kind);
      }),
      seeded(2000),
    );
  });
});
