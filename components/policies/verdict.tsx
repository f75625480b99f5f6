"use client";

import { useState, type ReactElement } from "react";
import { RequestFacts } from "@/components/prover/request-facts";
import type { RoleText } from "@/components/prover/role-text";
import { Trace } from "@/components/prover/trace";
import { Badge } from "@/components/ui/badge";
import { Dialog } from "@/components/ui/dialog";
import { formatCount } from "@/components/ui/format";
import { CircleHelp, ShieldCheck, ShieldX, type LucideIcon } from "@/components/ui/icons";
import type { Tone } from "@/components/ui/tone";
import type { PolicyResult, Violation } from "@/lib/prover/policies";
import { describeObstacle } from "@/lib/prover/summary";
import { listed } from "@/lib/rbac/wording";

const FIRST_SHOWN = 3;

const LOOKS: Record<PolicyResult["verdict"], { word: string; tone: Tone; icon: LucideIcon }> = {
  holds: { word: "Holds", tone: "success", icon: ShieldCheck },
  broken: { word: "Broken", tone: "danger", icon: ShieldX },
  undecided: { word: "Undecided", tone: "special", icon: CircleHelp },
};

export function VerdictBadge({
  verdict,
  children,
}: {
  verdict: PolicyResult["verdict"];
  children?: string;
}): ReactElement {
  const { word, tone, icon: Icon } = LOOKS[verdict];
  return (
    <Badge tone={tone}>
      <Icon /> {children ?? word}
    </Badge>
  );
}

function Witness({ violation, roles }: { violation: Violation; roles: readonly RoleText[] }): ReactElement {
  const [open, setOpen] = useState(false);
  const { message, request, decision } = violation;
  return (
    <li className="border-danger border-l-2 pl-3 wrap-anywhere">
      {message}{" "}
      {request && decision && (
        <>
          <button type="button" onClick={() => setOpen(true)} className="link">
            Why?
          </button>
          <Dialog
            open={open}
            onClose={() => setOpen(false)}
            title="How the policy is broken"
            description={message}
            className="max-w-2xl"
          >
            <RequestFacts request={request} />
            <Trace
              heading="h3"
              title={listed(violation.roles, "and")}
              decision={decision}
              roles={open ? violation.roles.map((held) => roles.find(({ name }) => name === held)) : []}
              className="overflow-clip rounded-lg border"
            />
          </Dialog>
        </>
      )}
    </li>
  );
}

/** Why a policy does not hold: its witnesses, or what stood in the proof's way. */
export function Breaches({
  result: { violations, obstacle },
  roles,
}: {
  result: PolicyResult;
  roles: readonly RoleText[];
}): ReactElement {
  const [all, setAll] = useState(false);
  const shown = all ? violations : violations.slice(0, FIRST_SHOWN);
  return (
    <ul className="flex flex-col gap-2 empty:hidden">
      {shown.map((violation, index) => (
        <Witness key={index} violation={violation} roles={roles} />
      ))}
      {shown.length < violations.length && (
        <li>
          <button type="button" onClick={() => setAll(true)} className="link text-xs">
            {formatCount(violations.length - shown.length)} more
          </button>
        </li>
      )}
      {obstacle && (
        <li className="border-special border-l-2 pl-3">
          Not everything could be decided: {describeObstacle(obstacle)}.
        </li>
      )}
    </ul>
  );
}
