import { quote } from "@/lib/resources/diagnostic";
import type { Role } from "@/lib/resources/role";
import type { Decision, Outcome, Reason, Section, Trace } from "./types";

/** How an evaluation ended. `by` is the role and section that settled it; without it nothing granted. */
export interface Verdict {
  allowed: boolean;
  by?: { roleIndex: number; section: Section; outcome: Exclude<Outcome, "no-match"> };
}

export const NOT_GRANTED: Verdict = { allowed: false };

export function settledBy(roleIndex: number, section: Section, outcome: Exclude<Outcome, "no-match">): Verdict {
  return { allowed: section === "allow" && outcome === "match", by: { roleIndex, section, outcome } };
}

/** Collects the reasons of one evaluation, and turns its verdict into an explained decision. */
export class Journal {
  private readonly reasons: Reason[] = [];

  constructor(private readonly roles: readonly Role[]) {}

  trace(roleIndex: number, section: Section): Trace {
    const role = this.roles[roleIndex]!.metadata.name;
    return (path, outcome, message) =>
      this.reasons.push({
        role,
        roleIndex,
        section,
        path: ["spec", section, ...path],
        outcome,
        decisive: false,
        message,
      });
  }

  explain(verdict: Verdict): Decision {
    const { allowed, by } = verdict;
    const settles = ({ roleIndex, section, outcome }: Reason): boolean =>
      by
        ? roleIndex === by.roleIndex && section === by.section && outcome === by.outcome
        : !allowed && outcome === (section === "allow" ? "no-match" : "match");
    // A deny that matched only in part settles nothing.
    const partial = (reason: Reason): boolean =>
      reason.section === "deny" &&
      reason.outcome === "match" &&
      this.reasons.some((other) => other.outcome === "no-match" && sameLabelMap(other, reason));
    const reasons = this.reasons.map((reason) => ({ ...reason, decisive: settles(reason) && !partial(reason) }));
    return { allowed, summary: this.summary(verdict), reasons };
  }

  private summary({ allowed, by }: Verdict): string {
    if (!by && allowed) return "Allowed: the cluster has no labels, and no role has a cluster selector.";
    if (!by) return this.roles.length > 0 ? "Refused: no role allows it." : "Refused: the user has no roles.";
    const role = quote(this.roles[by.roleIndex]!.metadata.name);
    if (by.outcome === "error") return `Refused: Teleport stops at an error in role ${role}.`;
    return `${allowed ? "Allowed" : "Denied"} by role ${role}.`;
  }
}

function sameLabelMap(a: Reason, b: Reason): boolean {
  return a.roleIndex === b.roleIndex && a.section === b.section && a.path[2] === b.path[2] && a.path[2] !== "rules";
}
