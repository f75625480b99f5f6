"use client";

import { useEffect, useState, type ReactElement, type ReactNode } from "react";
import type { Perform } from "@/components/ui/action-form";
import { ChipList } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { cn } from "@/components/ui/cn";
import { Field, Textarea } from "@/components/ui/field";
import { Notice } from "@/components/ui/notice";
import { decodeJson } from "@/lib/common/json";
import { capitalized } from "@/lib/rbac/wording";
import type { DryRunRequest, DryRunResult } from "@/lib/server/sso/dry-run";
import type { ActionResult } from "@/lib/server/web/action";
import { IdentitySteps } from "./identity-steps";
import { ReachCard } from "./reach-card";
import { EXAMPLE_CLAIMS } from "./starters";

export type RunDry = Perform<DryRunRequest, DryRunResult>;

const NO_ANSWER = { ok: false, error: { code: "unavailable", message: "the server did not answer" } } as const;
const TYPING_MS = 250;

export function ClaimsField({
  value,
  onChange,
  rows,
}: {
  value: string;
  onChange(value: string): void;
  rows: number;
}): ReactElement {
  return (
    <div className="relative">
      <Field label="Claims or ID token" hint="No provider is called, and nothing is stored.">
        <Textarea
          value={value}
          onChange={(event) => onChange(event.target.value)}
          rows={rows}
          spellCheck={false}
          placeholder={'{"email": "…", "groups": ["…"]}  or  eyJhbGciOi…'}
          className="font-mono text-xs"
        />
      </Field>
      {value === "" && (
        <Button size="sm" variant="ghost" className="absolute -top-1 right-0" onClick={() => onChange(EXAMPLE_CLAIMS)}>
          Use an example
        </Button>
      )}
    </div>
  );
}

function Verdict({ identity: { username, roles, problems } }: DryRunResult): ReactNode {
  if (problems.length === 0) {
    return (
      <Notice tone="success" title={`Would sign in as ${username}`}>
        <div className="mt-1">
          <ChipList items={roles} />
        </div>
      </Notice>
    );
  }
  return (
    <Notice tone="danger" title={username === null ? "Would be refused" : `${username} would be refused`}>
      {problems.map(({ cause, fix }) => (
        <p key={cause} className="mt-1">
          <span className="text-fg">{capitalized(cause).replace(/\.?$/, ".")}</span> {fix}
        </p>
      ))}
    </Notice>
  );
}

/** Runs again whenever the request changes. The last outcome stays, dimmed, until the next is there. */
export function DryRunOutcome({ request, run }: { request: DryRunRequest; run: RunDry }): ReactElement {
  const question = JSON.stringify(request);
  const [answer, setAnswer] = useState<{ question: string; result: ActionResult<DryRunResult> }>();
  useEffect(() => {
    let current = true;
    const timer = setTimeout(async () => {
      const result = await run(decodeJson(question) as DryRunRequest).catch(() => NO_ANSWER);
      if (current) setAnswer({ question, result });
    }, TYPING_MS);
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [question, run]);

  const stale = answer?.question !== question;
  const outcome = answer?.result.ok ? answer.result.value : undefined;
  return (
    <section
      aria-label="Dry run"
      aria-busy={stale}
      className={cn("flex min-w-0 flex-col gap-3 transition-opacity", stale && "opacity-60")}
    >
      {answer?.result.ok === false && <Notice tone="warning">{capitalized(answer.result.error.message)}.</Notice>}
      {outcome && (
        <>
          <div role="status">{request.connector && <Verdict {...outcome} />}</div>
          {outcome.fromToken && <Notice>The token was only decoded: its signature and times are not checked.</Notice>}
          {outcome.identity.caveats.map((caveat) => (
            <Notice key={caveat}>{caveat}</Notice>
          ))}
          <IdentitySteps identity={outcome.identity}>
            {outcome.reach && <ReachCard reach={outcome.reach} />}
          </IdentitySteps>
        </>
      )}
    </section>
  );
}
