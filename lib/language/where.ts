import { attempt, LanguageError } from "./errors";
import { memoize } from "./memo";
import { dottedName, parseSyntax, type Syntax } from "./syntax";
import { setOf, text, type BoolTerm, type ListTerm, type StringTerm, type TypedTerm } from "./terms";
import { aBool, aList, aString, checkArity } from "./typed-compiler";
import { fieldType, type FieldType } from "./where-names";

// Unlike a label expression, `where` is loosely typed: an argument of the wrong type makes a function false.

/** Undefined stands for a value that is neither a string, a list nor a condition. */
type Value = TypedTerm | undefined;

const FALSE: BoolTerm = { op: "constant", value: false };

const asString = (value: Value): StringTerm | undefined => (value?.type === "string" ? value.term : undefined);
const asList = (value: Value): ListTerm | undefined => (value?.type === "list" ? value.term : undefined);
const asSingleton = (value: Value): ListTerm | undefined => (value?.type === "string" ? setOf(value.term) : undefined);
const asItems = (value: Value): ListTerm | undefined => asList(value) ?? asSingleton(value);

function when<A, B>(a: A | undefined, b: B | undefined, build: (a: A, b: B) => BoolTerm): TypedTerm {
  return aBool(a && b ? build(a, b) : FALSE);
}

function equals([left, right]: Value[]): TypedTerm {
  if (left?.type === "list") return when(left.term, asList(right), (left, right) => ({ op: "sameList", left, right }));
  return when(asString(left), asString(right), (left, right) => ({ op: "equals", left, right }));
}

function isSubset([items, ...among]: Value[]): TypedTerm {
  const strings = among.flatMap((value) => asString(value) ?? []);
  const list = strings.length === among.length ? setOf(...strings) : undefined;
  return when(list, asItems(items), (list, items) => ({ op: "covers", list, items }));
}

type Definition = [arity: number | undefined, build: (args: Value[]) => TypedTerm];

/** The functions and names of one of the loosely typed languages. */
export interface Environment {
  functions: ReadonlyMap<string, Definition>;
  fieldType(path: readonly string[]): FieldType | undefined;
}

export const SHARED_FUNCTIONS = new Map<string, Definition>([
  ["equals", [2, equals]],
  ["is_subset", [undefined, isSubset]],
  ["all_equal", [2, isSubset]],
  ["set", [undefined, (args) => aList(setOf(...args.flatMap((value) => asString(value) ?? [])))]],
  ["contains", [2, ([a, b]) => when(asList(a), asSingleton(b), (list, items) => ({ op: "containsAny", list, items }))]],
  ["contains_any", [2, ([a, b]) => when(asList(a), asList(b), (list, items) => ({ op: "containsAny", list, items }))]],
  ["contains_all", [2, ([a, b]) => when(asList(a), asList(b), (list, items) => ({ op: "containsAll", list, items }))]],
  [
    "all_end_with",
    [2, ([a, b]) => when(asItems(a), asString(b), (list, affix) => ({ op: "allEndWith", list, affix }))],
  ],
  [
    "has_prefix",
    [2, ([a, b]) => when(asSingleton(a), asString(b), (list, affix) => ({ op: "allStartWith", list, affix }))],
  ],
]);

const WHERE: Environment = {
  fieldType,
  functions: new Map<string, Definition>([
    ...SHARED_FUNCTIONS,
    ["system.catype", [0, () => aString({ op: "field", path: ["resource", "spec", "type"] })]],
    ["can_view", [0, () => aBool({ op: "canView" })]],
  ]),
};

function call(callee: Syntax, args: Syntax[], environment: Environment): TypedTerm {
  const name = dottedName(callee)?.join(".") ?? callee.source;
  const [arity, build] = environment.functions.get(name) ?? [];
  if (!build) throw new LanguageError(`${name} is not a known function`);
  checkArity(name, arity, args.length);
  return build(args.map((arg) => compileLoosely(arg, environment)));
}

function resolve(syntax: Syntax, environment: Environment): { path: string[]; name: string; type: FieldType } {
  const path = dottedName(syntax);
  const type = path && environment.fieldType(path);
  if (!path || !type) throw new LanguageError(`${syntax.source} is not a known name`);
  return { path, name: path.join("."), type };
}

function field(syntax: Syntax, environment: Environment): Value {
  const { path, name, type } = resolve(syntax, environment);
  if (name === "user.metadata.name") return aString({ op: "userName" });
  if (type === "string") return aString({ op: "field", path });
  return type === "list" ? aList({ op: "listField", path }) : undefined;
}

function mapEntry(map: Syntax, index: Syntax, environment: Environment): TypedTerm {
  const { path, name, type } = resolve(map, environment);
  const key = asString(compileLoosely(index, environment));
  if (!key) throw new LanguageError(`${index.source} is not a string, so it cannot be a key`);
  if (name === "user.spec.traits") return aList({ op: "trait", name: key });
  if (type === "map") return aString({ op: "field", path, key });
  if (type === "list-map") return aList({ op: "listField", path, key });
  throw new LanguageError(`${name} is not a map`);
}

export function compileLoosely(syntax: Syntax, environment: Environment): Value {
  switch (syntax.type) {
    case "string":
      return aString(text(syntax.value));
    case "number":
      return undefined;
    case "name":
    case "select":
      return field(syntax, environment);
    case "index":
      return mapEntry(syntax.object, syntax.index, environment);
    case "call":
      return call(syntax.callee, syntax.args, environment);
    case "not":
      return aBool({ op: "not", operand: condition(syntax.operand, environment) });
    case "and":
    case "or":
      return aBool({ op: syntax.type, operands: syntax.operands.map((operand) => condition(operand, environment)) });
    case "compare": {
      const same = equals([compileLoosely(syntax.left, environment), compileLoosely(syntax.right, environment)]);
      return syntax.negated ? aBool({ op: "not", operand: same.term as BoolTerm }) : same;
    }
  }
}

function condition(syntax: Syntax, environment: Environment): BoolTerm {
  const found = compileLoosely(syntax, environment);
  if (found?.type !== "bool") throw new LanguageError(`${syntax.source} is not a condition`);
  return found.term;
}

/** Compiles the `where` of a rule. */
export const parseWhere = memoize((source): BoolTerm | LanguageError =>
  attempt(() => condition(parseSyntax(source), WHERE)),
);
