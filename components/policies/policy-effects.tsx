import type { ReactElement } from "react";
import type { RoleText } from "@/components/prover/role-text";
import type { PolicyEffect } from "./effects";
import { Breaches, VerdictBadge } from "./verdict";

function changeOf({ result: { verdict }, was, worse }: PolicyEffect): string | undefined {
  if (verdict === "broken") return worse ? "Breaks" : "Already broken";
  return verdict === "holds" && was === "broken" ? "Mended" : undefined;
}

/** What a draft does to each policy that speaks of its role. */
export function PolicyEffects({
  effects,
  roles,
}: {
  effects: PolicyEffect[];
  roles: readonly RoleText[];
}): ReactElement {
  return (
    <ul className="divide-y">
      {effects.map((effect) => (
        <li key={effect.result.policy} className="flex flex-col gap-2 px-4 py-2.5">
          <div className="flex items-center justify-between gap-3">
            <span title={effect.result.statement} className="truncate">
              {effect.result.policy}
            </span>
            <VerdictBadge verdict={effect.result.verdict}>{changeOf(effect)}</VerdictBadge>
          </div>
          {effect.result.verdict !== "holds" && <p className="text-muted wrap-anywhere">{effect.result.statement}</p>}
          <Breaches result={effect.result} roles={roles} />
        </li>
      ))}
    </ul>
  );
}
