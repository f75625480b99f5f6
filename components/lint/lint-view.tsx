"use client";

import { useMemo, useState, type ReactElement } from "react";
import type { SaveText } from "@/components/editing/use-draft";
import { ProverStatus } from "@/components/prover/prover-status";
import { useProver } from "@/components/prover/use-prover";
import { cn } from "@/components/ui/cn";
import { countOf } from "@/components/ui/format";
import { BadgeCheck } from "@/components/ui/icons";
import { Page } from "@/components/ui/page";
import { Spinner } from "@/components/ui/spinner";
import { NothingYet } from "@/components/ui/states";
import { toast } from "@/components/ui/toast";
import { useDebounced } from "@/components/ui/use-debounced";
import type { Member } from "@/lib/rbac/matrix/members";
import { EditError } from "@/lib/resources/edits";
import type { StoredText, Workbench } from "@/lib/server/workbench/load";
import { ChangeDialog, type RoleChange } from "./change-dialog";
import { FindingCard } from "./finding-card";
import { Findings } from "./findings";
import { SilencedList } from "./silenced-list";

/** A second run is usually quicker than this, and a progress bar for it would only push the page about. */
const UNNOTICED_MS = 700;

interface LintViewProps {
  workbench: Workbench;
  members: Member[];
  save: SaveText;
}

export function LintView({ workbench, members, save }: LintViewProps): ReactElement {
  const { roles } = workbench;
  const input = useMemo(() => ({ roles, members }), [roles, members]);
  const run = useProver("lint", input);
  const findings = run.last?.value;
  const current = run.last?.input === input;
  const slow = useDebounced(!current, UNNOTICED_MS);
  // Findings point into the texts that they were made from.
  const linted = (run.last?.input.roles ?? []) as StoredText[];
  const [change, setChange] = useState<RoleChange>();

  function propose(make: () => RoleChange): void {
    try {
      setChange(make());
    } catch (error) {
      if (!(error instanceof EditError)) throw error;
      toast(`Not changed: ${error.message}.`, { tone: "danger" });
    }
  }

  return (
    <Page
      title="Lint"
      aside={
        findings &&
        (current ? `${countOf(findings.length, "finding")} in ${countOf(roles.length, "role")}` : <Spinner />)
      }
      description="Duplicates and clauses that do nothing, found by proof, and the places where Teleport does not do what a role seems to say."
    >
      {(slow || !findings) && <ProverStatus run={run} />}
      <div inert={!current} className={cn("flex flex-col gap-4", !current && "opacity-50")}>
        {findings?.length === 0 && (
          <NothingYet icon={BadgeCheck} title="Nothing to report">
            Lint has checked {countOf(roles.length, "role")}.
          </NothingYet>
        )}
        {findings && findings.length > 0 && (
          <Findings findings={findings}>
            {(finding) => (
              <FindingCard
                key={findings.indexOf(finding)}
                finding={finding}
                role={linted.find(({ name }) => name === finding.roles[0])}
                propose={propose}
              />
            )}
          </Findings>
        )}
        {findings && <SilencedList roles={roles} propose={propose} />}
      </div>
      {change && (
        <ChangeDialog change={change} workbench={workbench} save={save} onClose={() => setChange(undefined)} />
      )}
    </Page>
  );
}
