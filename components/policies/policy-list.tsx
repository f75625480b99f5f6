"use client";

import { useMemo, type ReactElement } from "react";
import { ProverStatus } from "@/components/prover/prover-status";
import { useProver } from "@/components/prover/use-prover";
import { editPath, resourcePath } from "@/components/resources/paths";
import { Badge } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { countOf, formatCount } from "@/components/ui/format";
import { Pencil } from "@/components/ui/icons";
import { Link } from "@/components/ui/link";
import { Notice } from "@/components/ui/notice";
import type { PolicyResult } from "@/lib/prover/policies";
import { listed } from "@/lib/rbac/wording";
import { stringsAt } from "@/lib/resources/strings-at";
import { YamlLayout } from "@/lib/resources/yaml-layout";
import type { StoredText, Workbench } from "@/lib/server/workbench/load";
import { Breaches, VerdictBadge } from "./verdict";

const MOST_EDIT_LINKS = 3;

function Summary({ results }: { results: PolicyResult[] }): ReactElement {
  const count = (verdict: PolicyResult["verdict"]): number => results.filter((each) => each.verdict === verdict).length;
  const [broken, undecided, holding] = [count("broken"), count("undecided"), count("holds")];
  const parts = [
    broken > 0 && countOf(broken, "policy is broken", "policies are broken"),
    undecided > 0 && countOf(undecided, "is undecided", "are undecided"),
    holding > 0 && countOf(holding, "holds", "hold"),
  ].filter((part) => part !== false);
  const allHold = holding === 1 ? "The policy holds" : `All ${formatCount(holding)} policies hold`;
  return (
    <Notice tone={broken > 0 ? "danger" : undecided > 0 ? "special" : "success"}>
      {holding === results.length ? `${allHold}, for every possible user and resource.` : `${listed(parts, "and")}.`}
    </Notice>
  );
}

function PolicyItem({
  policy,
  result,
  roles,
}: {
  policy: StoredText;
  result?: PolicyResult;
  roles: StoredText[];
}): ReactElement {
  const { name, text, editable } = policy;
  const [description] = useMemo(() => stringsAt(YamlLayout.of(text)?.value, ["metadata", "description"]), [text]);
  const culprits = roles.filter(
    (role) => role.editable && result?.violations.some((each) => each.roles.includes(role.name)),
  );
  return (
    <li aria-label={name} className="grid gap-x-4 gap-y-2 p-4 sm:grid-cols-[5.5rem_minmax(0,1fr)_auto]">
      <div>{result ? <VerdictBadge verdict={result.verdict} /> : <Badge>Not proved</Badge>}</div>
      <div className="flex max-w-3xl flex-col gap-2 wrap-anywhere">
        <div>
          <h2 className="flex flex-wrap gap-x-3">
            <Link href={resourcePath("role_policy", name)} className="hover:text-accent font-medium">
              {name}
            </Link>
            <span className="text-faint">{description}</span>
          </h2>
          <p className="text-muted mt-0.5 min-h-5">{result?.statement}</p>
        </div>
        {result && <Breaches result={result} roles={roles} />}
        {culprits.length > 0 && (
          <div className="flex flex-wrap gap-2">
            {culprits.slice(0, MOST_EDIT_LINKS).map((role) => (
              <ButtonLink key={role.name} size="sm" href={editPath("role", role.name)}>
                Edit the role {role.name}
              </ButtonLink>
            ))}
          </div>
        )}
      </div>
      <div className="flex items-center gap-3 self-start sm:-mt-1">
        <span title={result?.roles.join(", ")} className="text-faint text-xs">
          {result && countOf(result.roles.length, "role")}
        </span>
        {editable && (
          <ButtonLink
            size="sm"
            variant="ghost"
            aria-label={`Edit the policy ${name}`}
            href={editPath("role_policy", name)}
          >
            <Pencil /> Edit
          </ButtonLink>
        )}
      </div>
    </li>
  );
}

export function PolicyList({ workbench: { policies, roles, partial } }: { workbench: Workbench }): ReactElement {
  const run = useProver(
    "policies",
    useMemo(() => ({ policies, roles }), [policies, roles]),
  );
  const results = run.status === "done" ? run.last?.value : undefined;
  return (
    <>
      {partial && (
        <Notice tone="warning">
          You may not read every role and policy. These verdicts are about those that you may.
        </Notice>
      )}
      {results ? <Summary results={results} /> : <ProverStatus run={run} />}
      <ul aria-label="Policies" className="divide-y rounded-lg border">
        {policies.map((policy, index) => (
          <PolicyItem key={policy.name} policy={policy} result={results?.[index]} roles={roles} />
        ))}
      </ul>
      {[...new Set(results?.flatMap(({ notes }) => notes))].map((note) => (
        <p key={note} className="text-faint text-xs">
          {note}
        </p>
      ))}
    </>
  );
}
