import { clauseError, clausesOf } from "@/lib/rbac/clauses";
import { LanguageError, withinLimits } from "@/lib/language/errors";
import { capitalized, listed } from "@/lib/rbac/wording";
import { formatPath, quote } from "@/lib/resources/diagnostic";
import type { Role } from "@/lib/resources/role";
import { ASPECTS, type AspectName, type Comparison, type Obstacle, type Side } from "./types";

export const ASPECT_TITLES: Record<AspectName, { title: string; covers: string }> = {
  reach: { title: "Reach", covers: "Resources of every kind, and the login on nodes" },
  listing: { title: "Listing", covers: "What the user can see, by selectors alone" },
  principals: { title: "Principals", covers: "Database, Kubernetes, desktop and cloud identities" },
  rules: { title: "Rules", covers: "Verbs on Teleport's own API" },
  denies: { title: "Denies", covers: "What is taken away from the user's other roles" },
  other: { title: "Other fields", covers: "Options and every remaining field, after defaults" },
};

export const PLAIN_TRAITS_NOTE =
  "The proof assumes that trait values in templates are plain text, with no * and not of the form ^…$.";

export function sideNames({ first, second }: Record<Side, readonly Role[]>): Record<Side, string> {
  const [a, b] = [first, second].map((roles) => (roles.length === 1 ? quote(roles[0]!.metadata.name) : undefined));
  const noun = a && b ? "role" : "set of roles";
  return a && b && a !== b ? { first: a, second: b } : { first: `the first ${noun}`, second: `the second ${noun}` };
}

export function describeObstacle({ reason, role, path }: Obstacle): string {
  return role === undefined || !path ? reason : `${reason} (${formatPath(path.slice(1))} of role ${quote(role)})`;
}

export function summarize(
  { relation, aspects }: Pick<Comparison, "relation" | "aspects">,
  { first, second }: Record<Side, string>,
): string {
  const obstacle = ASPECTS.map((name) => aspects[name].obstacle).find(Boolean);
  const why = obstacle ? describeObstacle(obstacle) : "";
  const doubts = obstacle ? [`Not everything could be decided: ${why}.`] : [];
  const differs = (name: AspectName): boolean =>
    aspects[name].relation !== "equivalent" && aspects[name].relation !== "undecided";
  const extras = listed(
    [
      ...(differs("denies") ? ["what they deny to other roles"] : []),
      ...aspects.other.differences.map(({ field }) => field),
    ],
    "and",
  );
  const also = extras ? [`They also differ in ${extras}.`] : [];
  const sentences = {
    equivalent: extras
      ? [`${first} and ${second} grant the same access, but are not interchangeable: they differ in ${extras}.`]
      : obstacle
        ? [`${first} and ${second} grant the same access, but may not be interchangeable: ${why}.`]
        : [`${first} and ${second} are interchangeable: they do the same for every user and resource.`],
    narrower: [`${second} allows all that ${first} does, and more.`, ...also, ...doubts],
    wider: [`${first} allows all that ${second} does, and more.`, ...also, ...doubts],
    incomparable: [`${first} and ${second} each allow something that the other does not.`, ...also, ...doubts],
    undecided: [`It is undecided how ${first} and ${second} compare: ${why}.`, ...also],
  };
  return capitalized(sentences[relation].join(" "));
}

/** A broken clause is part of what was proved, but is rarely what its author meant. */
export function brokenClauseNotes(roles: readonly Role[]): string[] {
  const notes = roles.flatMap((role) =>
    [...clausesOf(role)].flatMap((clause) => {
      // A clause past our limits is reported as the obstacle of its aspect.
      const error = withinLimits(() => clauseError(clause));
      return error instanceof LanguageError
        ? `${formatPath(clause.path.slice(1))} of role ${quote(role.metadata.name)} is broken: ${error.message}.`
        : [];
    }),
  );
  return [...new Set(notes)];
}
