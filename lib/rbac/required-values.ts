import { LanguageError } from "@/lib/language/errors";
import { evaluateList, type Scope } from "@/lib/language/evaluate";
import { setOf, subterms, type BoolTerm, type ListTerm, type StringTerm } from "@/lib/language/terms";
import { parseWhere } from "@/lib/language/where";
import type { Role } from "@/lib/resources/role";
import { IMPLICIT_ROLE } from "./implicit-role";
import { coversKind, coversVerb, type RuleRequest } from "./rules";

/** Undefined where nothing can be said. */
type Values = readonly string[] | undefined;

/** Terms whose value is the same for every session. */
const FIXED = ["set", "text", "userName", "trait"];

function isSessionField(term: StringTerm | ListTerm): boolean {
  if (term.op === "set") return term.items.length === 1 && isSessionField(term.items[0]!);
  return (term.op === "field" || term.op === "listField") && term.path[0] === "session";
}

/** For two lists that must share a value. */
function shared(first: ListTerm, second: ListTerm, scope: Scope): Values {
  const [field, other] = isSessionField(first) ? [first, second] : [second, first];
  if (!isSessionField(field) || !subterms(other).every(({ op }) => FIXED.includes(op))) return undefined;
  const values = evaluateList(other, scope);
  // A field that is absent reads as empty.
  return values.includes("") ? undefined : values;
}

function anyOf(choices: Values[]): Values {
  return choices.every((values) => values !== undefined) ? choices.flat() : undefined;
}

function requiredBy(term: BoolTerm, scope: Scope): Values {
  switch (term.op) {
    case "or":
      return anyOf(term.operands.map((operand) => requiredBy(operand, scope)));
    case "and":
      return term.operands.map((operand) => requiredBy(operand, scope)).find((values) => values !== undefined);
    case "equals":
      return shared(setOf(term.left), setOf(term.right), scope);
    case "containsAny":
    case "containsAll":
      return shared(term.list, term.items, scope);
    default:
      return undefined;
  }
}

/**
 * Strings of which every session that the roles allow `verb` on holds at least one, if their rules say as much. It lets
 * a list pass over most sessions unread. It allows nothing: the evaluator still judges those that are left.
 */
export function requiredSessionValues(
  roles: readonly Role[],
  { user, verb }: Pick<RuleRequest, "user" | "verb">,
): Values {
  const rules = [...roles, IMPLICIT_ROLE].flatMap(({ spec }) => spec.allow.rules ?? []);
  const choices = rules
    .filter((rule) => coversKind(rule, "session") && coversVerb(rule, verb))
    .map(({ where }) => {
      const term = where ? parseWhere(where) : undefined;
      return !term || term instanceof LanguageError ? undefined : requiredBy(term, { user });
    });
  return anyOf(choices);
}
