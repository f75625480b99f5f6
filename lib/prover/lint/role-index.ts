import { attempt, LanguageError, LimitError, withinLimits } from "@/lib/language/errors";
import { parseTemplate, templateTraits } from "@/lib/language/template";
import { Budget, within } from "@/lib/prover/automata/budget";
import { patternLanguage } from "@/lib/prover/automata/language";
import { speaksOf } from "@/lib/prover/scenarios";
import { readAttempt, type AccessRequest } from "@/lib/rbac/access";
import { DISTINCT_KINDS, SELECTOR_FIELDS, type ResourceKind } from "@/lib/rbac/kinds";
import { selectorOf } from "@/lib/rbac/selector";
import type { Role } from "@/lib/resources/role";

// A token is a fact about a request, such as a label's value. A role is filed under the tokens of one of its clauses,
// of which a request must have one for the role to allow it.

const LISTING_TIMEOUT_MS = 1_000;

const anyOfKind = (kind: string): string => kind;
const labelToken = (kind: string, key: string, value: string): string => `${kind} label ${key}=${value}`;
const traitToken = (kind: string, name: string): string => `${kind} trait ${name}`;

function listedWords(pattern: string): readonly string[] | undefined {
  const language = withinLimits(() =>
    within(new Budget(LISTING_TIMEOUT_MS), () => attempt(() => patternLanguage(pattern))),
  );
  return language instanceof LanguageError ? [] : language instanceof LimitError ? undefined : language.words;
}

function valueTokens(kind: ResourceKind, key: string, source: string): string[] | undefined {
  if (!source.includes("{{") && !source.includes("}}"))
    return listedWords(source)?.map((word) => labelToken(kind, key, word));
  const traits = templateTraits(parseTemplate(source));
  return traits.length === 1 && !source.includes("user.")
    ? [traitToken(kind, traits[0]!), labelToken(kind, key, "")]
    : undefined;
}

/** For each clause that allows only a few values, its tokens. */
function requirements(role: Role, kind: ResourceKind): string[][] {
  const clauses = Object.entries(selectorOf(role, "allow", SELECTOR_FIELDS[kind])?.map ?? {});
  if (clauses.some(([key]) => key === "*" || key.includes("{{"))) return [];
  return clauses.flatMap(([key, sources]) => {
    const tokens = sources.map((source) => valueTokens(kind, key, source));
    return tokens.every((each) => each !== undefined) ? [tokens.flat()] : [];
  });
}

function append<T>(lists: Map<string, T[]>, key: string, item: T): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

/** Finds the few roles that might allow a request, without asking them all. */
export class RoleIndex {
  private readonly filed = new Map<string, number[]>();

  constructor(private readonly roles: readonly Role[]) {
    for (const kind of DISTINCT_KINDS) this.fileKind(kind);
    for (const [index, role] of roles.entries()) {
      if (speaksOf(role, "allow", { kind: "api", lists: [] })) append(this.filed, anyOfKind("api"), index);
    }
  }

  /** At least every role that allows the request by a selector or rule of its own, in their given order. */
  candidates(request: AccessRequest): Role[] {
    const tokens = request.verb === undefined ? accessTokens(request) : [anyOfKind("api")];
    const indexes = new Set(tokens.flatMap((token) => this.filed.get(token) ?? []));
    return [...indexes].sort((a, b) => a - b).map((index) => this.roles[index]!);
  }

  private fileKind(kind: ResourceKind): void {
    const selecting = [...this.roles.entries()].filter(([, role]) => speaksOf(role, "allow", { kind, lists: [] }));
    const options = selecting.map(([, role]) => requirements(role, kind));
    const counts = new Map<string, number>();
    for (const token of options.flat(2)) counts.set(token, (counts.get(token) ?? 0) + 1);
    const popularity = (tokens: string[]): number => tokens.reduce((sum, token) => sum + counts.get(token)!, 0);
    selecting.forEach(([index], at) => {
      const [rarest = [anyOfKind(kind)]] = options[at]!.sort((a, b) => popularity(a) - popularity(b));
      for (const token of rarest) append(this.filed, token, index);
    });
  }
}

function accessTokens(request: AccessRequest): string[] {
  const { kind, labels } = readAttempt(request).target;
  return [
    anyOfKind(kind),
    ...[...labels].map(([key, value]) => labelToken(kind, key, value)),
    ...Object.keys(request.user.traits ?? {}).map((name) => traitToken(kind, name)),
  ];
}
