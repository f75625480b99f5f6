import type { ReactElement, ReactNode } from "react";
import { cn } from "@/components/ui/cn";
import { Circle, CircleCheck, CircleMinus, CircleX } from "@/components/ui/icons";
import { Spinner } from "@/components/ui/spinner";
import { STAGE_NAMES, STAGE_TITLES, type LoginReport, type Stage, type StageName } from "@/lib/oidc/stages";
import { capitalized } from "@/lib/rbac/wording";

const PURPOSES: Record<StageName, string> = {
  discovery: "The provider answers, under exactly this issuer",
  keys: "It publishes signing keys",
  authorisation: "You sign in there, and come back with a code",
  token: "It accepts the client's secret",
  signature: "The ID token is signed with one of those keys",
  claims: "Issuer, audience, nonce and expiry; then userinfo",
  email: "The address is verified",
  acr: "The level of authentication is the one asked for",
  age: "The sign-in is recent enough",
  roles: "Login rules and mappings give roles that exist",
};

const ICONS = {
  passed: <CircleCheck role="img" aria-label="passed" className="text-success" />,
  failed: <CircleX role="img" aria-label="failed" className="text-danger" />,
  skipped: <CircleMinus role="img" aria-label="skipped" className="text-faint" />,
};

function Detail({ stage }: { stage: Stage }): ReactElement {
  if (stage.status !== "failed") return <p className="text-muted">{stage.detail}</p>;
  return (
    <>
      <p className="font-medium">{/^\w+_|^https?:/.test(stage.cause) ? stage.cause : capitalized(stage.cause)}</p>
      <p className="text-muted mt-0.5">{stage.fix}</p>
    </>
  );
}

/** `waiting` is shown at the first stage that has not been reached. */
export function StageList({ report, waiting }: { report?: LoginReport; waiting?: ReactNode }): ReactElement {
  return (
    <ol aria-label="Stages" className="divide-y">
      {STAGE_NAMES.map((name, position) => {
        const stage = report?.stages.find((each) => each.name === name);
        const isCurrent = Boolean(waiting) && position === (report?.stages.length ?? 0);
        const unreached = <Circle role="img" aria-label="not reached" className="text-line-strong" />;
        return (
          <li key={name} className={cn("flex gap-2.5 px-4 py-2.5", stage?.status === "failed" && "bg-danger-soft")}>
            <span className="mt-0.5">{stage ? ICONS[stage.status] : isCurrent ? <Spinner /> : unreached}</span>
            <span className={cn("w-24 shrink-0 font-medium", !stage && !isCurrent && "text-muted")}>
              {STAGE_TITLES[name]}
            </span>
            <div className="min-w-0 flex-1 wrap-anywhere">
              {stage ? <Detail stage={stage} /> : isCurrent ? waiting : <p className="text-faint">{PURPOSES[name]}</p>}
            </div>
          </li>
        );
      })}
    </ol>
  );
}
