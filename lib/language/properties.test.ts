import fc from "fast-check";
import { expect, test } from "vitest";
import { textFrom } from "@/lib/testing/saved-forms";
import { seeded } from "@/lib/testing/seeded";
import { emailLocalPart } from "./email";
import { LanguageError } from "./errors";
import { parseInferenceFilter } from "./inference-filter";
import { compilePattern } from "./pattern";
import { compileRegex, parseReplacement, replaceAll } from "./regex";
import { parseSyntax } from "./syntax";
import { expandTemplate, parseTemplate } from "./template";
import { tokenize } from "./tokens";

const hex = (value: number, digits: number) => value.toString(16).padStart(digits, "0");
const bytesOf = (character: string) => [...Buffer.from(character)];

test("a string has its value however its characters are escaped", () => {
  const spelling = fc.constantFrom<(character: string) => string>(
    (character) => JSON.stringify(character).slice(1, -1),
    (character) => `\\U${hex(character.codePointAt(0), 8)}`,
    (character) => bytesOf(character).reduce((text, byte) => `${text}\\x${hex(byte, 2)}`, ""),
    (character) => bytesOf(character).reduce((text, byte) => `${text}\\${byte.toString(8).padStart(3, "0")}`, ""),
  );
  const character = fc.oneof(
    fc.constantFrom(...'"\\\n`/*x0'),
    fc.string({ unit: "binary", minLength: 1, maxLength: 1 }),
  );
  const property = fc.property(fc.array(fc.tuple(character, spelling)), (characters) => {
    const [token] = tokenize(`"${characters.map(([each, spell]) => spell(each)).join("")}"`);
    expect(token).toMatchObject({ kind: "string", text: characters.map(([each]) => each).join("") });
  });
  fc.assert(property, seeded(500));
});

/** A tree, and its tokens with every operand in brackets. */
const { expression } = fc.letrec<{ expression: { tree: object; tokens: string[] } }>((tie) => {
  const inner = tie("expression").map(({ tree, tokens }) => ({ tree, tokens: ["(", ...tokens, ")"] }));
  const node = (tree: object, ...parts: (string | string[])[]) => ({ tree, tokens: parts.flat() });
  return {
    expression: fc.oneof(
      { maxDepth: 4, depthSize: "large" },
      fc.constantFrom("a", "é_1").map((name) => node({ type: "name", name }, name)),
      textFrom('a"/*) ', 4).map((value) => node({ type: "string", value }, `\`${value}\``)),
      inner.map((a) => node({ type: "not", operand: a.tree }, "!", a.tokens)),
      inner.map((a) => node({ type: "select", object: a.tree, name: "b" }, a.tokens, ".", "b")),
      fc
        .tuple(inner, inner)
        .chain(([a, b]) =>
          fc.constantFrom(
            node({ type: "index", object: a.tree, index: b.tree }, a.tokens, "[", b.tokens, "]"),
            node({ type: "call", callee: a.tree, args: [b.tree] }, a.tokens, "(", b.tokens, ",", ")"),
            node({ type: "compare", negated: true, left: a.tree, right: b.tree }, a.tokens, "!=", b.tokens),
            node({ type: "and", operands: [a.tree, b.tree] }, a.tokens, "&&", b.tokens),
            node({ type: "or", operands: [a.tree, b.tree] }, a.tokens, "||", b.tokens),
          ),
        ),
    ),
  };
});

test("a printed tree is parsed back, with any blanks and comments where Go allows them", () => {
  const blanks = fc.array(fc.constantFrom("", " ", "\t", "/* ) */", "\n", "// (\n"), { minLength: 1 });
  const property = fc.property(expression, blanks, ({ tree, tokens }, blanks) => {
    const spaced = tokens.map((token, index) => {
      const blank = blanks[index % blanks.length];
      return token + (blank.includes("\n") && /[\w`)\]]$/.test(token) ? "" : blank);
    });
    expect(parseSyntax(spaced.join(""))).toMatchObject(tree);
  });
  fc.assert(property, seeded(500));
});

test("any filter gives a term or a language error, never a crash", () => {
  const filled = (tokens: string[], names: string[]) =>
    tokens.map((token, index) => (/^[aé]/.test(token) ? names[index % names.length] : token)).join("");
  const name = fc.constantFrom("equals", "set", "is_subset", "session.user", "user.spec.traits", "constructor", "1");
  const property = fc.property(expression, fc.array(name, { minLength: 1 }), ({ tokens }, names) => {
    const result = parseInferenceFilter(filled(tokens, names));
    expect(result instanceof LanguageError || "value" in result).toBe(true);
  });
  fc.assert(property, seeded(1000));
});

test("a glob matches as trying every stretch for each star does", () => {
  const matches = (glob: string, value: string): boolean => {
    if (glob === "") return value === "";
    if (glob[0] !== "*") return glob[0] === value[0] && matches(glob.slice(1), value.slice(1));
    // A star is `.*`, which stops at a line break.
    return matches(glob.slice(1), value) || (/^[^\n]/.test(value) && matches(glob, value.slice(1)));
  };
  const property = fc.property(
    textFrom("**a.[\\+$|", 5),
    textFrom("a.\n", 2),
    fc.boolean(),
    (glob, filler, mangled) => {
      const value = glob.replaceAll("*", filler).replace(/[^a]/, mangled ? "a" : "$&");
      expect(compilePattern(glob)(value)).toBe(matches(glob, value));
    },
  );
  fc.assert(property, seeded(1000));
});

test("a template puts each value of its trait between its prefix and its suffix", () => {
  const affix = textFrom("a*-. $", 4);
  const values = fc.array(fc.string({ minLength: 1 }), { minLength: 1 });
  const property = fc.property(affix, affix, textFrom('a."\\ /', 4), values, (prefix, suffix, tail, values) => {
    const trait = `t${tail}`;
    const template = parseTemplate(`${prefix}{{ external[${JSON.stringify(trait)}] }}${suffix}`);
    const expected = values.map((value) => prefix.trimStart() + value + suffix.trimEnd());
    expect(expandTemplate(template, { name: "u", traits: { [trait]: values } })).toEqual(expected);
  });
  fc.assert(property, seeded(500));
});

test("a replacement gives what JavaScript's does, where the two mean the same", () => {
  const parts = fc.array(fc.constantFrom(["${1}", "$1"], ["$2-", "$2-"], ["${n}", "$<n>"], ["$$", "$$"], ["x", "x"]));
  const property = fc.property(parts, textFrom("ab-é"), (parts, text) => {
    const [go, javascript] = [0, 1].map((side) => parts.map((part) => part[side]).join(""));
    const regex = compileRegex("(a+)(?P<n>b)?");
    const expected = text.includes("a") ? text.replace(/(a+)(?<n>b)?/g, javascript) : undefined;
    expect(replaceAll(regex, parseReplacement(regex, go), text)).toBe(expected);
  });
  fc.assert(property, seeded(500));
});

test("an address gives its local part in each form, and none with a stray bracket", () => {
  const form = fc.constantFrom("%", " % ", "<%>", "Ann Lee <%>", '"Lee, <Ann>" <%>', "% (a (b))", "team: %;");
  const property = fc.property(fc.emailAddress(), form, (address, form) => {
    const written = form.replace("%", () => address);
    expect([emailLocalPart(written), emailLocalPart(`${written}>`)]).toEqual([address.split("@")[0], undefined]);
  });
  fc.assert(property, seeded(300));
});
