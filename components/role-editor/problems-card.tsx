"use client";

import type { ReactElement } from "react";
import { SeverityIcon } from "@/components/lint/severity-icon";
import { Button } from "@/components/ui/button";
import { countOf } from "@/components/ui/format";
import { BellOff, WandSparkles } from "@/components/ui/icons";
import type { Finding } from "@/lib/rbac/lint/finding";
import type { Problem } from "./problems";
import { Remark, ReviewCard } from "./review-card";
import type { Review } from "./use-review";

interface Actions {
  goTo(problem: Problem): void;
  /** Undefined for a finding that no edit of this role fixes. */
  fixFor(finding: Finding): (() => void) | undefined;
  silence(finding: Finding): void;
}

function Item({ problem, goTo, fixFor, silence }: Actions & { problem: Problem }): ReactElement {
  const { severity, message, hint, line, finding } = problem;
  const fix = finding && fixFor(finding);
  return (
    <li className="flex gap-2 px-4 py-3">
      <SeverityIcon severity={severity} />
      <div className="flex min-w-0 flex-1 flex-col gap-1 wrap-anywhere">
        <p>{message}</p>
        {hint && <p className="text-muted">{hint}</p>}
        {finding?.fix && <p className="text-muted">{finding.fix.description}</p>}
        <div className="flex items-center gap-1">
          {line !== undefined && (
            <button type="button" onClick={() => goTo(problem)} className="link mr-auto text-xs">
              line {line}
            </button>
          )}
          {finding && (
            <Button
              size="sm"
              variant="ghost"
              title={`Silence ${finding.rule} for this role`}
              onClick={() => silence(finding)}
            >
              <BellOff /> Silence
            </Button>
          )}
          {fix && (
            <Button size="sm" onClick={fix}>
              <WandSparkles /> Fix
            </Button>
          )}
        </div>
      </div>
    </li>
  );
}

interface ProblemsCardProps extends Actions {
  problems: Problem[];
  lint: Review<"lint">;
  /** The text is a role, so lint has its say. */
  valid: boolean;
}

export function ProblemsCard({ problems, lint, valid, ...actions }: ProblemsCardProps): ReactElement {
  const summary = problems.length > 0 && countOf(problems.length, "problem");
  return (
    <ReviewCard title="Problems" summary={summary} run={lint.run} stale={valid && lint.stale}>
      <ul className="divide-y">
        {problems.map((problem, index) => (
          <Item key={index} problem={problem} {...actions} />
        ))}
      </ul>
      {problems.length === 0 && lint.value && <Remark>Lint finds nothing in this role.</Remark>}
    </ReviewCard>
  );
}
