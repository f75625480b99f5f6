"use client";

import { useState, type ReactElement, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { countOf, formatCount } from "@/components/ui/format";
import { SearchBox } from "@/components/ui/search-box";
import { oneOf } from "@/components/ui/search-params";
import { Segmented } from "@/components/ui/segmented";
import { NothingMatches } from "@/components/ui/states";
import { useUrlState } from "@/components/ui/url-state";
import type { Finding } from "@/lib/rbac/lint/finding";
import { LINT_RULES, SEVERITIES, type LintRule } from "@/lib/rbac/lint/rules";
import { capitalized } from "@/lib/rbac/wording";
import { RuleFilter } from "./rule-filter";

const SHOWN_AT_ONCE = 25;
const RULES = Object.keys(LINT_RULES) as LintRule[];
const LEVELS = ["all", ...SEVERITIES] as const;

function worstFirst(a: Finding, b: Finding): number {
  return (
    SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) || RULES.indexOf(a.rule) - RULES.indexOf(b.rule)
  );
}

/** The findings, with filters that live in the address and never start the linter again. */
export function Findings({
  findings,
  children,
}: {
  findings: Finding[];
  children(finding: Finding): ReactNode;
}): ReactElement {
  const { params, set } = useUrlState();
  const [limit, setLimit] = useState(SHOWN_AT_ONCE);
  const level = oneOf(params.get("severity"), LEVELS);
  const rule = RULES.find((name) => name === params.get("rule"));
  const words = (params.get("q") ?? "").toLowerCase().split(/\s+/);

  const matching = findings.toSorted(worstFirst).filter((finding) => {
    const text = [finding.rule, finding.message, ...finding.roles].join(" ").toLowerCase();
    return (level === "all" || finding.severity === level) && words.every((word) => text.includes(word));
  });
  const shown = matching.filter((finding) => !rule || finding.rule === rule);
  const clear = (): void => set({ q: undefined, severity: undefined, rule: undefined }, { shallow: true });

  return (
    <div className="grid grid-cols-1 items-start gap-x-6 gap-y-4 lg:grid-cols-[16rem_minmax(0,1fr)]">
      <div className="flex flex-col gap-3 lg:sticky lg:top-4">
        <SearchBox shallow label="Search findings" placeholder="Search roles and findings" className="sm:w-full" />
        <Segmented
          label="Severity"
          value={level}
          onChange={(next) => set({ severity: next === "all" ? undefined : next }, { shallow: true })}
          options={LEVELS.map((value) => ({ value, label: value === "all" ? "All" : capitalized(`${value}s`) }))}
          className="w-full *:flex-auto *:justify-center"
        />
        <RuleFilter findings={matching} chosen={rule} onChoose={(next) => set({ rule: next }, { shallow: true })} />
      </div>
      <div className="flex flex-col gap-3">
        <p role="status" className="sr-only">
          {countOf(shown.length, "finding")}
        </p>
        {shown.slice(0, limit).map(children)}
        {shown.length === 0 && <NothingMatches action={<Button onClick={clear}>Clear the filters</Button>} />}
        {shown.length > limit && (
          <Button className="self-center" onClick={() => setLimit(limit + SHOWN_AT_ONCE)}>
            Show more of the other {formatCount(shown.length - limit)}
          </Button>
        )}
      </div>
    </div>
  );
}
