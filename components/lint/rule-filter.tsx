"use client";

import type { ReactElement, ReactNode } from "react";
import { cn } from "@/components/ui/cn";
import { formatCount } from "@/components/ui/format";
import type { Finding } from "@/lib/rbac/lint/finding";
import { LINT_RULES, type LintRule } from "@/lib/rbac/lint/rules";
import { SeverityIcon } from "./severity-icon";

interface RuleFilterProps {
  /** The worst first. */
  findings: Finding[];
  chosen: LintRule | undefined;
  onChoose(rule: LintRule | undefined): void;
}

export function RuleFilter({ findings, chosen, onChoose }: RuleFilterProps): ReactElement {
  const option = (rule: LintRule | undefined, label: ReactNode): ReactElement => (
    <button
      key={rule ?? ""}
      type="button"
      aria-pressed={rule === chosen}
      title={rule}
      onClick={() => onChoose(rule)}
      className={cn(
        "flex gap-2 rounded-md px-2 py-1.5 text-left",
        rule === chosen ? "bg-fill" : "text-muted hover:bg-subtle",
      )}
    >
      {rule && <SeverityIcon severity={(findings.find((each) => each.rule === rule) ?? LINT_RULES[rule]).severity} />}
      <span className="flex-1">{label}</span>
      <span className="text-faint tabular-nums">
        {formatCount(findings.filter((finding) => !rule || finding.rule === rule).length)}
      </span>
    </button>
  );
  const rules = new Set([...findings.map(({ rule }) => rule), ...(chosen ? [chosen] : [])]);
  return (
    <div role="group" aria-label="Rules" className="flex flex-col gap-px">
      {option(undefined, "All rules")}
      {[...rules].map((rule) => option(rule, LINT_RULES[rule].title))}
    </div>
  );
}
