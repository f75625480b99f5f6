"use client";

import { useMemo, type ReactElement } from "react";
import { Badge } from "@/components/ui/badge";
import { cn } from "@/components/ui/cn";
import { Check, Minus, TriangleAlert, X, type LucideIcon } from "@/components/ui/icons";
import { Disclosure } from "@/components/ui/page";
import { TONE_TEXT, type Tone } from "@/components/ui/tone";
import { YamlView, type LineMark } from "@/components/ui/yaml-view";
import type { Decision, Reason } from "@/lib/rbac/types";
import { formatPath } from "@/lib/resources/diagnostic";
import { readRoleText, type RoleText } from "./role-text";

/** A longer trace shows only what settled the answer, until it is opened. */
const MAX_STEPS_SHOWN = 6;
const CONTEXT_LINES = 3;

function effectOf({ section, outcome }: Reason): { tone: Tone; icon: LucideIcon; word: string } {
  if (outcome === "error") return { tone: "danger", icon: TriangleAlert, word: "is broken" };
  if (outcome === "no-match") return { tone: "warning", icon: Minus, word: "no match" };
  return section === "allow"
    ? { tone: "success", icon: Check, word: "allows" }
    : { tone: "danger", icon: X, word: "denies" };
}

function Steps({ reasons, withRoles }: { reasons: Reason[]; withRoles: boolean }): ReactElement {
  return (
    <ol className="flex flex-col gap-2">
      {reasons.map((reason, index) => {
        const { tone, icon: Icon, word } = effectOf(reason);
        return (
          <li key={index} className={cn("flex gap-2", !reason.decisive && "text-faint")}>
            <Icon
              role="img"
              aria-label={reason.decisive ? `decisive: ${word}` : "not decisive"}
              className={cn("mt-[3px] size-3.5", reason.decisive && TONE_TEXT[tone])}
            />
            <p className="min-w-0 wrap-anywhere">
              <code className="text-faint text-2xs block leading-5">
                {withRoles && `${reason.role} · `}
                {formatPath(reason.path.slice(1))}
              </code>
              {reason.message}
            </p>
          </li>
        );
      })}
    </ol>
  );
}

function DecidingLines({ role, reasons, named }: { role: RoleText; reasons: Reason[]; named: boolean }): ReactElement {
  const located = useMemo(() => readRoleText(role), [role]);
  const marks = reasons.map((reason): LineMark => {
    const { line, endLine } = located.locate(reason.path);
    const { tone, word } = effectOf(reason);
    return { line, endLine, tone, note: word };
  });
  return (
    <div className="border-t">
      {named && <p className="text-faint px-4 pt-2 font-mono text-xs">{role.name}</p>}
      <YamlView
        label={`Deciding lines of ${role.name}`}
        text={role.text}
        marks={marks}
        context={CONTEXT_LINES}
        className="max-h-96"
      />
    </div>
  );
}

export function DecisionBadge({ allowed }: { allowed: boolean }): ReactElement {
  return (
    <Badge tone={allowed ? "success" : "danger"}>
      {allowed ? <Check /> : <X />} {allowed ? "Allowed" : "Refused"}
    </Badge>
  );
}

interface TraceProps {
  title: string;
  decision: Decision;
  /** In the order in which they were checked. A role that is left out, as the implicit one, shows no YAML. */
  roles: readonly (RoleText | undefined)[];
  heading?: "h2" | "h3" | "h4";
  className?: string;
}

/** One decision: its steps clause by clause, then the YAML of the deciding roles with those clauses marked. */
export function Trace({
  title,
  decision: { allowed, summary, reasons },
  roles,
  heading: Heading = "h4",
  className,
}: TraceProps): ReactElement {
  const decisive = reasons.filter((reason) => reason.decisive);
  const isLong = reasons.length > MAX_STEPS_SHOWN && decisive.length < reasons.length;
  const withRoles = roles.length > 1 || reasons.some(({ roleIndex }) => roleIndex > 0);
  return (
    <section
      aria-label={`${title} (${allowed ? "allowed" : "refused"})`}
      className={cn("grid min-w-0 grid-rows-[auto_1fr]", className)}
    >
      <div className="flex min-w-0 flex-col gap-3 p-4">
        <header>
          <div className="flex items-start justify-between gap-3">
            <Heading className="font-medium wrap-anywhere">{title}</Heading>
            <DecisionBadge allowed={allowed} />
          </div>
          <p className="text-muted wrap-anywhere">{summary}</p>
        </header>
        <Steps reasons={isLong ? decisive : reasons} withRoles={withRoles} />
        {isLong && (
          <Disclosure summary={`All ${reasons.length} steps`}>
            <Steps reasons={reasons} withRoles={withRoles} />
          </Disclosure>
        )}
      </div>
      <div className="min-w-0 not-empty:bg-subtle">
        {roles.map((role, index) => {
          const own = decisive.filter(({ roleIndex }) => roleIndex === index);
          return (
            role && own.length > 0 && <DecidingLines key={index} role={role} reasons={own} named={roles.length > 1} />
          );
        })}
      </div>
    </section>
  );
}
