import { explainAccess, type AccessRequest } from "@/lib/rbac/access";
import { describeRequest } from "@/lib/rbac/describe-request";
import type { Role } from "@/lib/resources/role";
import { Contest, firstExample, obstacleOf, type Finding } from "./contest";
import type { Solver } from "./logic/solver";
import { compareOtherFields } from "./other-fields";
import { SCENARIOS, type ProvedAspect } from "./scenarios";
import { startSession } from "./session";
import { brokenClauseNotes, PLAIN_TRAITS_NOTE, sideNames, summarize } from "./summary";
import type { Aspect, CompareOptions, Comparison, Relation, Side, Witness } from "./types";

const SIDES = ["first", "second"] as const;

/** A difference each way settles it. Anything less needs a proof for the other direction. */
function relationOf(onlyFirst: Finding, onlySecond: Finding): Relation {
  if (onlyFirst.status === "found" && onlySecond.status === "found") return "incomparable";
  if (onlyFirst.status === "undecided" || onlySecond.status === "undecided") return "undecided";
  return onlyFirst.status === "found" ? "wider" : onlySecond.status === "found" ? "narrower" : "equivalent";
}

/** Compares what the holder of `first` may do with what the holder of `second` may do. */
export function compare(
  solver: Solver,
  first: readonly Role[],
  second: readonly Role[],
  options: CompareOptions = {},
): Comparison {
  const session = { ...startSession(solver, options), transcript: options.debug ? [] : undefined };
  const { dialect } = session;
  const sides = { first, second };
  const contest = new Contest(sides, session);

  const witness = (allowedBy: Side, request: AccessRequest): Witness => ({
    allowedBy,
    ...request,
    description: describeRequest(request),
    decisions: { first: explainAccess(first, request, dialect), second: explainAccess(second, request, dialect) },
  });
  const onlyAllowedBy = (side: Side, name: ProvedAspect): Finding =>
    contest.onlyAllowedBy(side, SCENARIOS[dialect][name]);
  const prove = (name: ProvedAspect): Aspect => {
    options.onProgress?.(name);
    const findings = { first: onlyAllowedBy("first", name), second: onlyAllowedBy("second", name) };
    const obstacle = obstacleOf(findings.first, findings.second);
    const witnesses = SIDES.flatMap((side) => {
      const finding = findings[side];
      return finding.status === "found" ? witness(side, finding.example) : [];
    });
    return { relation: relationOf(findings.first, findings.second), witnesses, ...(obstacle && { obstacle }) };
  };

  const granted = {
    reach: prove("reach"),
    listing: prove("listing"),
    principals: prove("principals"),
    rules: prove("rules"),
  };
  const denies = prove("denies");
  options.onProgress?.("other");
  const aspects = { ...granted, denies, other: compareOtherFields(sides, session) };

  const overall = (side: Side): Finding =>
    firstExample((Object.keys(granted) as ProvedAspect[]).map((name) => onlyAllowedBy(side, name)));
  const relation = relationOf(overall("first"), overall("second"));
  return {
    relation,
    interchangeable: Object.values(aspects).every((aspect) => aspect.relation === "equivalent"),
    summary: summarize({ relation, aspects }, options.names ?? sideNames(sides)),
    aspects,
    notes: [
      ...(session.assumesPlainTraits ? [PLAIN_TRAITS_NOTE] : []),
      ...(dialect === "teleport" ? brokenClauseNotes([...first, ...second]) : []),
    ],
    ...(session.transcript && {
      smtlib: session.transcript.join("\n\n") || "; Neither side leaves anything for Z3 to decide.",
    }),
  };
}
