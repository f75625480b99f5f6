import { LanguageError } from "@/lib/language/errors";
import { parseLabelExpression } from "@/lib/language/label-expression";
import { compileRegex, parseReplacement } from "@/lib/language/regex";
import { parseTemplate, UnknownInternalTraitError } from "@/lib/language/template";
import { subterms } from "@/lib/language/terms";
import { explainAccess, type AccessRequest } from "@/lib/rbac/access";
import { clauseError, clausesOf, type Clause } from "@/lib/rbac/clauses";
import { describeRequest } from "@/lib/rbac/describe-request";
import { DISTINCT_KINDS, SELECTOR_FIELDS } from "@/lib/rbac/kinds";
import type { Finding } from "@/lib/rbac/lint/finding";
import { finding } from "@/lib/rbac/lint/rules";
import { expandList } from "@/lib/rbac/principals";
import { quote } from "@/lib/resources/diagnostic";
import type { Role } from "@/lib/resources/role";
import { placeOf } from "./context";
import { requestFor, SOMEONE } from "./examples";

/** Slips with one plain correction. */
const RESPELLINGS: Partial<Record<Clause["type"] | "template", ((text: string) => string)[]>> = {
  template: [
    (text) => text.replace(/\b(external|internal)\.([^\s,()[\]{}"]+)(?=\s*[,)}])/, '$1["$2"]'),
    (text) => text.replace(/\binternal(?=\s*[.[])/, "external"),
    (text) => text.replace(/\['([^'"\\]*)'\]/, '["$1"]'),
  ],
  "label-expression": [
    (text) => text.replace(/'([^'"\\]*)'/g, '"$1"'),
    (text) => text.replace(/\n(\s*)(\|\||&&) ?/g, " $2\n$1"),
  ],
};

/** The fix, with an edit if the respellings, one after another, arrive at text that works. */
function fixOf(clause: Clause, kind: keyof typeof RESPELLINGS, advice: string): Finding["fix"] {
  const respellings = RESPELLINGS[kind] ?? [];
  const together = respellings.reduce((text, respell) => respell(text), clause.text);
  const value = [...respellings.map((respell) => respell(clause.text)), together].find(
    (text) => text !== clause.text && !errorOf({ ...clause, text }),
  );
  if (value === undefined) return { description: advice };
  const description = `Write ${value.trim()}`;
  return clause.type === "label-key"
    ? { description }
    : { description, edits: [{ op: "set", path: clause.path, value }] };
}

/** A request that ends in this clause's error. */
function refusal(role: Role, { type, section, path }: Clause): string | undefined {
  let request: AccessRequest;
  if (type === "where") {
    const { resources, verbs } = role.spec[section].rules![path[3] as number]!;
    const [kind, verb] = [resources[0] === "*" ? "role" : resources[0]!, verbs[0] === "*" ? "read" : verbs[0]!];
    request = { user: SOMEONE, resource: { kind }, verb };
  } else {
    const kind = DISTINCT_KINDS.find((each) => String(path[2]).startsWith(SELECTOR_FIELDS[each]));
    if (!kind) return undefined;
    request = requestFor(SOMEONE, kind, type === "label-value" ? { [String(path[3])]: "x" } : {});
  }
  if (!explainAccess([role], request).reasons.some(({ outcome }) => outcome === "error")) return undefined;
  const others = section === "deny" ? "whatever her other roles allow" : "even if a later role of hers allows it";
  return `${describeRequest(request, "cannot")}, ${others}.`;
}

function emptyTemplate({ type, text, section }: Clause, trait?: string): string | undefined {
  const traits = trait === undefined ? {} : { [trait]: ["blue"] };
  if (expandList([text], { ...SOMEONE, traits }).length > 0) return undefined;
  const effect = {
    "label-value": "it matches only a label that is empty",
    "label-key": "it names no label, and the whole map matches nothing",
  }[type as string];
  const who = trait === undefined ? "For every user" : `Even for a user with the trait ${trait}: blue,`;
  return `${who} ${effect ?? `it ${section === "allow" ? "allows" : "denies"} nothing`}.`;
}

function brokenClause(role: Role, clause: Clause, error: LanguageError): Finding {
  const { type, text, path } = clause;
  const about = { roles: [role.metadata.name], path };
  if (type === "label-expression" || type === "where") {
    return finding("broken-expression", {
      ...about,
      message: `${placeOf(path)} cannot work: ${error.message}.`,
      example: refusal(role, clause),
      fix: fixOf(
        clause,
        type,
        "Correct it. Teleport saves such a role, and refuses each request that reaches the error.",
      ),
    });
  }
  if (parseTemplate(text).kind === "literal") {
    return finding("broken-regex", {
      ...about,
      message: `In ${placeOf(path)}, ${error.message}.`,
      example: refusal(role, clause),
      fix: { description: "Correct it. Teleport's regexes are Go's: they have no look-around and no back-references." },
    });
  }
  const fix = fixOf(
    clause,
    "template",
    'Write one {{external["name"]}}, alone or in email.local() or regexp.replace().',
  );
  if (error instanceof UnknownInternalTraitError) {
    return finding("unknown-internal-trait", {
      ...about,
      message: `${quote(text)} in ${placeOf(path)} never yields a value: ${quote(error.trait)} is not among the names that internal. accepts.`,
      example: emptyTemplate(clause, error.trait),
      fix,
    });
  }
  const message = `${quote(text)} in ${placeOf(path)} never yields a value: ${error.message}.`;
  return finding("broken-template", { ...about, message, example: emptyTemplate(clause), fix });
}

/** `$1x` names the group `1x`, so that such a replacement is always empty. */
function emptyReplacement({ type, text }: Clause): LanguageError | undefined {
  const template = type === "label-expression" || type === "where" ? undefined : parseTemplate(text);
  if (template?.kind !== "template") return undefined;
  const { values } = template;
  if (values.op !== "replace" || values.regex.op !== "text" || values.replacement.op !== "text") return undefined;
  const [regex, replacement] = [values.regex.value, values.replacement.value];
  const takesAll = /^\^[^|]*[^\\|]\$$/.test(regex);
  if (!takesAll || replacement === "" || parseReplacement(compileRegex(regex), replacement).length > 0)
    return undefined;
  return new LanguageError(`its regex has no group ${quote(replacement)}`);
}

function errorOf(clause: Clause): LanguageError | undefined {
  return clauseError(clause) ?? emptyReplacement(clause);
}

function templatesInExpression(role: Role, { type, text, path }: Clause): Finding[] {
  const term = type === "label-expression" && text.includes("{{") ? parseLabelExpression(text) : undefined;
  if (!term || term instanceof LanguageError) return [];
  return subterms(term).flatMap((inner) => {
    if (inner.op !== "text" || parseTemplate(inner.value).kind !== "template") return [];
    return finding("broken-expression", {
      roles: [role.metadata.name],
      path,
      message: `Teleport fills in no templates in ${placeOf(path)}.`,
      example: `It compares with the very text ${quote(inner.value)}.`,
      fix: { description: 'Read the trait directly, as in contains(user.spec.traits["team"], labels["team"]).' },
    });
  });
}

export function brokenClauses(role: Role): Finding[] {
  return [...clausesOf(role)].flatMap((clause) => {
    const error = errorOf(clause);
    return error ? brokenClause(role, clause, error) : templatesInExpression(role, clause);
  });
}
