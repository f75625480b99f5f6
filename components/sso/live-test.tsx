"use client";

import { useState, type ReactElement, type ReactNode } from "react";
import { Button, buttonClass } from "@/components/ui/button";
import { CopyButton } from "@/components/ui/copy";
import { Field, Input } from "@/components/ui/field";
import { ExternalLink, FlaskConical, Play } from "@/components/ui/icons";
import { Notice } from "@/components/ui/notice";
import { Card } from "@/components/ui/page";
import { Segmented } from "@/components/ui/segmented";
import { NothingYet } from "@/components/ui/states";
import { firstFailure, STAGE_TITLES, type LoginReport } from "@/lib/oidc/stages";
import type { Claims } from "@/lib/oidc/traits";
import { capitalized } from "@/lib/rbac/wording";
import type { StartedTest } from "@/lib/server/sso/live-test";
import { IdentitySteps } from "./identity-steps";
import { StageList } from "./stage-list";
import { useLiveTest } from "./use-live-test";

const CLIENTS = [
  { value: "login", label: "Login client" },
  { value: "mfa", label: "MFA client" },
] as const;
type Client = (typeof CLIENTS)[number]["value"];

function Visit({ url, redirectUri }: NonNullable<StartedTest["visit"]>): ReactElement {
  return (
    <>
      <div className="-mt-1 flex items-center gap-1">
        <a href={url} target="_blank" rel="noreferrer" className={buttonClass({ variant: "primary", size: "sm" })}>
          Sign in at the provider <ExternalLink />
        </a>
        <CopyButton text={url} label="Copy the link, for a private window" />
      </div>
      <p className="text-faint mt-1.5 text-xs">
        If it shows an error of its own, check the client ID, and that it allows <code>{redirectUri}</code>
      </p>
    </>
  );
}

function Verdict({ report, action }: { report: LoginReport; action: ReactNode }): ReactNode {
  const failure = firstFailure(report);
  if (failure) return <Notice tone="danger" title={`Failed at ${STAGE_TITLES[failure.name]}`} action={action} />;
  return (
    report.state === "passed" && (
      <Notice tone="success" title={`Passed, as ${report.identity?.username}`} action={action}>
        No user and no session was created.
      </Notice>
    )
  );
}

interface LiveTestProps {
  /** With its secrets. Absent while it has errors. */
  connector: string | undefined;
  hasMfa: boolean;
  onUseClaims(claims: Claims): void;
}

export function LiveTest({ connector, hasMfa, onUseClaims }: LiveTestProps): ReactElement {
  const { test, start } = useLiveTest();
  const [client, setClient] = useState<Client>("login");
  const [username, setUsername] = useState("");
  const mfa = hasMfa && client === "mfa";
  const { report, visit, error } = test ?? {};
  const identity = report?.identity;
  const starting = test !== undefined && !report && !error;
  const waiting = starting ? (
    <p className="text-muted">Asking the provider…</p>
  ) : (
    report?.state === "waiting" && !error && <Visit {...visit!} />
  );

  const controls = (
    <>
      {hasMfa && (
        <Segmented<Client> label="Client" value={client} onChange={setClient} options={CLIENTS} className="mr-1" />
      )}
      <Button
        size="sm"
        variant={test ? "secondary" : "primary"}
        pending={starting}
        disabled={connector === undefined}
        onClick={() => start({ connector: connector!, mfa, username: (mfa && username) || undefined })}
      >
        <Play /> {test ? "Test again" : "Start test"}
      </Button>
    </>
  );
  const useClaims = identity && (
    <Button size="sm" onClick={() => onUseClaims(identity.claims)}>
      Dry run with these claims
    </Button>
  );
  return (
    <div className="grid grid-cols-1 items-start gap-4 lg:grid-cols-2">
      <Card flush title="Stages" actions={controls}>
        {mfa && (
          <Field label="Who must come back" hint="Leave it empty to accept anyone." className="border-b px-4 py-3">
            <Input value={username} onChange={(event) => setUsername(event.target.value)} />
          </Field>
        )}
        <StageList report={report} waiting={waiting} />
      </Card>
      <div className="flex min-w-0 flex-col gap-3">
        {connector === undefined && <Notice tone="warning">The connector has errors. Correct them under Build.</Notice>}
        {test && connector !== undefined && test.input.connector !== connector && (
          <Notice tone="warning">The connector has changed since this test.</Notice>
        )}
        {error && <Notice tone="danger">{capitalized(error)}.</Notice>}
        <div role="status" className="empty:hidden">
          {report && <Verdict report={report} action={useClaims} />}
        </div>
        {[...new Set([...(report?.notes ?? []), ...(identity?.caveats ?? [])])].map((note) => (
          <Notice key={note}>{note}</Notice>
        ))}
        {identity && <IdentitySteps identity={identity} />}
        {(!report || report.state === "waiting") && !error && (
          <NothingYet icon={FlaskConical} title="A real login, with nothing at stake">
            The connector is tested as it stands here, saved or not. No user and no session is created.
          </NothingYet>
        )}
      </div>
    </div>
  );
}
