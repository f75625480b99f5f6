import { countOf } from "@/lib/resources/count";
import { LanguageError } from "./errors";
import { dottedName, type Syntax } from "./syntax";
import { setOf, text, type BoolTerm, type ListTerm, type StringTerm, type TypedTerm } from "./terms";

/** A call's arguments, each checked against the type that it is read as. */
export interface Arguments {
  string(index: number): StringTerm;
  list(index: number): ListTerm;
  count: number;
}

export interface FunctionDefinition {
  /** Absent for any number of arguments. */
  arity?: number;
  build(args: Arguments): TypedTerm;
}

/** The names and functions of one strictly typed language. */
export interface Environment {
  functions: Readonly<Record<string, FunctionDefinition>>;
  /** Resolves `a.b.c`, or `a.b[key]` when there is a key. Undefined for an unknown name. */
  variable(path: readonly string[], key?: StringTerm): TypedTerm | undefined;
}

export const aString = (term: StringTerm): TypedTerm => ({ type: "string", term });
export const aList = (term: ListTerm): TypedTerm => ({ type: "list", term });
export const aBool = (term: BoolTerm): TypedTerm => ({ type: "bool", term });

/** The two functions that templates and label expressions have in common. */
export const TRANSFORM_FUNCTIONS: Environment["functions"] = {
  "email.local": { arity: 1, build: (args) => aList({ op: "emailLocal", list: args.list(0) }) },
  "regexp.replace": {
    arity: 3,
    build: (args) => aList({ op: "replace", list: args.list(0), regex: args.string(1), replacement: args.string(2) }),
  },
};

/** Checks names, argument counts and types before anything runs, as Teleport's `typical` parser does. */
export class TypedCompiler {
  constructor(private readonly environment: Environment) {}

  bool(syntax: Syntax): BoolTerm {
    const found = this.compile(syntax);
    if (found.type !== "bool") throw mismatch(syntax, found, "true or false");
    return found.term;
  }

  list(syntax: Syntax): ListTerm {
    const found = this.compile(syntax);
    if (found.type === "bool") throw mismatch(syntax, found, "a list");
    return found.type === "list" ? found.term : setOf(found.term);
  }

  private string(syntax: Syntax): StringTerm {
    const found = this.compile(syntax);
    if (found.type !== "string") throw mismatch(syntax, found, "a string");
    return found.term;
  }

  private compile(syntax: Syntax): TypedTerm {
    switch (syntax.type) {
      case "string":
        return aString(text(syntax.value));
      case "not":
        return aBool({ op: "not", operand: this.bool(syntax.operand) });
      case "and":
      case "or":
        return aBool({ op: syntax.type, operands: syntax.operands.map((operand) => this.bool(operand)) });
      case "compare": {
        const equals: BoolTerm = { op: "equals", left: this.string(syntax.left), right: this.string(syntax.right) };
        return aBool(syntax.negated ? { op: "not", operand: equals } : equals);
      }
      case "call":
        return this.call(syntax.callee, syntax.args);
      default:
        return this.variable(syntax);
    }
  }

  private variable(syntax: Syntax): TypedTerm {
    const path = dottedName(syntax.type === "index" ? syntax.object : syntax);
    const found =
      path && this.environment.variable(path, syntax.type === "index" ? this.string(syntax.index) : undefined);
    if (!found) throw new LanguageError(`${syntax.source} is not a known name`);
    return found;
  }

  private call(callee: Syntax, args: Syntax[]): TypedTerm {
    const { functions } = this.environment;
    const name = dottedName(callee)?.join(".") ?? callee.source;
    const definition = Object.hasOwn(functions, name) ? functions[name] : undefined;
    if (!definition) throw new LanguageError(`${name} is not a known function`);
    checkArity(name, definition.arity, args.length);
    return definition.build({
      count: args.length,
      string: (index) => this.string(args[index]!),
      list: (index) => this.list(args[index]!),
    });
  }
}

export function checkArity(name: string, arity: number | undefined, given: number): void {
  if (arity === undefined || arity === given) return;
  throw new LanguageError(`${name} takes ${countOf(arity, "argument")}, not ${given}`);
}

function mismatch(syntax: Syntax, found: TypedTerm, wanted: string): LanguageError {
  return new LanguageError(`${syntax.source} is a ${found.type}, where ${wanted} is needed`);
}
