/** Gives Go's syntax the meaning that it has in login rules. What can be known to fail is refused before it runs. */
import { LanguageError } from "@/lib/language/errors";
import { dottedName, parseSyntax, type Syntax } from "@/lib/language/syntax";
import type { Claims } from "@/lib/oidc/traits";
import { countOf } from "@/lib/resources/count";
import { nearestName } from "@/lib/resources/spelling";
import { FUNCTIONS, METHODS, type Builtin, type Parameter } from "./functions";
import { convert, limited, requireType, type Dict, type TypeName, type Value, type Values } from "./values";

export interface Scope {
  external: Dict;
  /** As the provider sent them, whatever earlier rules did. */
  claims: Claims;
}

interface Compiled {
  /** Undefined where it depends on the branch taken. */
  type: TypeName | undefined;
  run(scope: Scope): Value;
}

const NAMESPACES = new Set(["strings", "email", "regexp"]);

function typed<T extends TypeName>(syntax: Syntax, wanted: T): (scope: Scope) => Values[T] {
  const { type, run } = compile(syntax);
  requireType(type, wanted, syntax.source);
  return (scope) => convert(run(scope), wanted, syntax.source);
}

function argument(syntax: Syntax, parameter: Parameter): Compiled {
  if (parameter === "any") return compile(syntax);
  if (parameter !== "text") return { type: parameter, run: typed(syntax, parameter) };
  const { type, run } = compile(syntax);
  requireType(type, "set", syntax.source);
  const asText = (value: Value): Value => (typeof value === "string" ? value : convert(value, "set", syntax.source));
  return { type, run: (scope) => asText(run(scope)) };
}

function lookUp(table: Map<string, Builtin>, what: string, name: string): Builtin {
  const builtin = table.get(name);
  if (builtin) return builtin;
  const nearest = nearestName(name, table.keys());
  throw new LanguageError(`there is no ${what} ${name}()${nearest ? `; did you mean ${nearest}()?` : ""}`);
}

function compileCall({ callee, args }: Extract<Syntax, { type: "call" }>): Compiled {
  const path = dottedName(callee);
  const isMethod = callee.type === "select" && !(path?.length === 2 && NAMESPACES.has(path[0]!));
  const name = isMethod ? callee.name : (path?.join(".") ?? callee.source);
  const builtin = isMethod ? lookUp(METHODS, "method", name) : lookUp(FUNCTIONS, "function", name);
  const { parameters, rest, result } = builtin;
  const given = isMethod ? [callee.object, ...args] : args;
  if (given.length < parameters.length || (given.length > parameters.length && !rest)) {
    const count = parameters.length - Number(isMethod);
    const wanted = `${rest ? "at least " : ""}${countOf(count, "argument")}`;
    throw new LanguageError(`${name}() takes ${wanted}, not ${args.length}`);
  }

  const compiled = given.map((syntax, position) => {
    if (syntax.type === "string") builtin.checkConstant?.(position, syntax.value);
    return argument(syntax, parameters[position] ?? rest!);
  });
  const types = new Set(Array.isArray(result) ? result.map((position) => compiled[position]!.type) : [result]);
  return {
    type: types.size === 1 ? [...types][0] : undefined,
    run(scope) {
      // As in Teleport, every argument is evaluated, even that of a branch which is not taken.
      const values = compiled.map(({ run }) => run(scope));
      return limited(builtin.run(values, scope.claims));
    },
  };
}

function compileName(name: string): Compiled {
  if (name === "external") return { type: "dict", run: ({ external }) => external };
  if (name === "true" || name === "false") return { type: "bool", run: () => name === "true" };
  throw new LanguageError(`${name} is not defined; traits are read from external, and text needs double quotes`);
}

function compile(syntax: Syntax): Compiled {
  switch (syntax.type) {
    case "string":
      return { type: "string", run: () => syntax.value };
    case "name":
      return compileName(syntax.name);
    case "select":
    case "index": {
      const dict = typed(syntax.object, "dict");
      const key = syntax.type === "select" ? () => syntax.name : typed(syntax.index, "string");
      return { type: "set", run: (scope) => dict(scope).get(key(scope)) ?? new Set() };
    }
    case "call":
      return compileCall(syntax);
    case "not": {
      const operand = typed(syntax.operand, "bool");
      return { type: "bool", run: (scope) => !operand(scope) };
    }
    case "and":
    case "or": {
      const operands = syntax.operands.map((operand) => typed(operand, "bool"));
      const quantifier = syntax.type === "and" ? "every" : "some";
      return { type: "bool", run: (scope) => operands[quantifier]((operand) => operand(scope)) };
    }
    case "compare":
      throw new LanguageError('login rules have no == or !=; write external.groups.contains("value")');
    case "number":
      throw new LanguageError(`login rules have no numbers; write "${syntax.source}"`);
  }
}

/** A `traits_expression`. It throws a `LanguageError`, now or when it runs. */
export function compileTraitsExpression(source: string): (scope: Scope) => Dict {
  return typed(parseSyntax(source), "dict");
}

/** One entry of a `traits_map`, where a lone word such as `devs` stands for itself. */
export function compileTraitEntry(source: string): (scope: Scope) => Values["set"] {
  const syntax = parseSyntax(source);
  const isWord = syntax.type === "name" && !["external", "true", "false"].includes(syntax.name);
  return typed(isWord ? { type: "string", value: syntax.name, source } : syntax, "set");
}
