import { printable } from "@/lib/cli/output";
import type { Identity } from "@/lib/oidc/identity";
import { STAGE_TITLES, type Stage } from "@/lib/oidc/stages";
import type { Reached } from "@/lib/rbac/matrix/reach";

const MARKS = { passed: "ok", skipped: "-", failed: "FAILED" };

export function formatStage(stage: Stage): string {
  const head = `${STAGE_TITLES[stage.name].padEnd(14)}${MARKS[stage.status].padEnd(7)}`;
  if (stage.status !== "failed") return head + printable(stage.detail);
  return `${head}${printable(stage.cause)}\n${" ".repeat(head.length)}Fix: ${printable(stage.fix)}`;
}

function section(title: string, lines: string[]): string[] {
  return lines.length === 0 ? [] : [title, ...lines.map((line) => `  ${printable(line)}`), ""];
}

const listOf = (values: readonly string[]): string => values.map((value) => JSON.stringify(value)).join(", ");

/** Each step from claims to roles. */
export function formatSteps({ claims, dropped, ruleSteps, traits, mappings }: Identity): string[] {
  const claimLines = Object.entries(claims).flatMap(([name, value]) => [
    `${name}: ${JSON.stringify(value)}`,
    ...dropped.filter(({ claim }) => claim === name).map(({ reason }) => `  dropped: ${reason}`),
  ]);
  const ruleLines = ruleSteps.flatMap(({ name, priority, changes, error }) => [
    `${name} (priority ${priority})${error ? ` failed: ${error}` : changes.length === 0 ? " changes nothing" : ""}`,
    ...changes.flatMap(({ trait, added, removed }) => [
      ...(added.length > 0 ? [`  + ${trait}: ${listOf(added)}`] : []),
      ...(removed.length > 0 ? [`  - ${trait}: ${listOf(removed)}`] : []),
    ]),
  ]);
  const mappingLines = mappings.flatMap(({ mapping, matches, notes }) => [
    `${mapping.claim} = ${JSON.stringify(mapping.value)}${matches.length === 0 ? ": no match" : ""}`,
    ...matches.map(({ value, roles }) => `  ${JSON.stringify(value)} gives ${roles.join(", ") || "nothing"}`),
    ...notes.map((note) => `  ${note}`),
  ]);
  return [
    ...section("Claims", claimLines),
    ...section("Login rules", ruleLines),
    ...section(
      "Traits",
      Object.entries(traits).map(([name, values]) => `${name}: ${listOf(values)}`),
    ),
    ...section("Mappings", mappingLines),
  ];
}

export function formatOutcome({ username, roles, problems, caveats }: Identity, reach: Reached[] = []): string[] {
  const reached = reach.flatMap(({ kind, total, resources }) => [
    `${kind}: ${resources.length} of ${total}`,
    ...resources.map(({ title, as }) => `  ${title}${as && ` as ${as}`}`),
  ]);
  return [
    ...section("Reaches", reached),
    ...section("Notes", caveats),
    ...section(
      "This login would be refused",
      problems.flatMap(({ cause, fix }) => [cause, `  Fix: ${fix}`]),
    ),
    printable(`User:  ${username ?? "(none)"}`),
    printable(`Roles: ${roles.join(", ") || "(none)"}`),
  ];
}
