import { attempt, type LanguageError } from "./errors";
import { memoize } from "./memo";
import { parseSyntax } from "./syntax";
import { setOf, text, type BoolTerm, type StringTerm, type TypedTerm } from "./terms";
import { aBool, aList, aString, TRANSFORM_FUNCTIONS, TypedCompiler } from "./typed-compiler";

function variable(path: readonly string[], index?: StringTerm): TypedTerm | undefined {
  if (!index && path.join(".") === "user.metadata.name") return aString({ op: "userName" });
  const map = (index ? path : path.slice(0, -1)).join(".");
  const key = index ?? text(path.at(-1)!);
  if (map === "labels") return aString({ op: "label", key });
  if (map === "user.spec.traits") return aList({ op: "trait", name: key });
  return undefined;
}

const compiler = new TypedCompiler({
  variable,
  functions: {
    ...TRANSFORM_FUNCTIONS,
    contains: {
      arity: 2,
      build: (args) => aBool({ op: "containsAny", list: args.list(0), items: setOf(args.string(1)) }),
    },
    contains_any: { arity: 2, build: (args) => aBool({ op: "containsAny", list: args.list(0), items: args.list(1) }) },
    contains_all: { arity: 2, build: (args) => aBool({ op: "containsAll", list: args.list(0), items: args.list(1) }) },
    "regexp.match": {
      arity: 2,
      build: (args) => aBool({ op: "matches", list: args.list(0), pattern: args.string(1) }),
    },
    labels_matching: { arity: 1, build: (args) => aList({ op: "labelsMatching", pattern: args.string(0) }) },
    "strings.upper": { arity: 1, build: (args) => aList({ op: "upper", list: args.list(0) }) },
    "strings.lower": { arity: 1, build: (args) => aList({ op: "lower", list: args.list(0) }) },
    set: { build: (args) => aList(setOf(...Array.from({ length: args.count }, (_, index) => args.string(index)))) },
  },
});

/** Compiles a `*_labels_expression`. */
export const parseLabelExpression = memoize((source): BoolTerm | LanguageError =>
  attempt(() => compiler.bool(parseSyntax(source))),
);
