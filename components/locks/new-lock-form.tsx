"use client";

import { unstable_rethrow, useRouter } from "next/navigation";
import { useState, useTransition, type FormEvent, type ReactElement } from "react";
import type { Perform } from "@/components/ui/action-form";
import { Button, ButtonLink } from "@/components/ui/button";
import { Checkbox, Field, Textarea } from "@/components/ui/field";
import { countOf } from "@/components/ui/format";
import { Lock as LockIcon } from "@/components/ui/icons";
import { Notice } from "@/components/ui/notice";
import { Card } from "@/components/ui/page";
import { toast } from "@/components/ui/toast";
import type { LockDraft } from "@/lib/locks/draft";
import { keyOf, keysOf } from "@/lib/locks/match";
import type { Target } from "@/lib/locks/targets";
import { MAX_MESSAGE_LENGTH } from "@/lib/resources/lock";
import type { UnknownTarget } from "@/lib/server/locks/known";
import { ExpiryField, initialExpiry, readExpiry } from "./expiry-field";
import { ImpactCard } from "./impact-card";
import { lockPath, LOCKS_PATH } from "./paths";
import { SelfLockDialog } from "./self-lock-dialog";
import { describeTargets } from "./target-name";
import { rowsOf, TargetRows } from "./target-rows";
import { useImpact, type ImpactState } from "./use-impact";

interface NewLockFormProps {
  initial: { targets: Target[]; message: string };
  self: { user: string; roles: string[] };
  /** Returns the new locks' names. */
  create: Perform<LockDraft & { confirmation?: string }, string[]>;
}

function UnknownNotice({ target, onReplace }: { target: UnknownTarget; onReplace(value: string): void }): ReactElement {
  const { message, meant } = target;
  return (
    <Notice tone="warning" title={<span className="block first-letter:uppercase">{message}</span>}>
      You can still lock it. Names must match exactly.{" "}
      {meant !== undefined && (
        <button type="button" className="text-fg underline" onClick={() => onReplace(meant)}>
          Use {meant} instead
        </button>
      )}
    </Notice>
  );
}

function verbFor(targets: readonly Target[], { impact, status }: ImpactState): string {
  const [first] = targets;
  if (!first) return "Lock";
  if (targets.length === 1 && first.field === "user") return `Lock ${first.value}`;
  const users = status === "current" && impact?.users.count ? `, stopping ${countOf(impact.users.count, "user")}` : "";
  return `Lock ${countOf(targets.length, "target")}${users}`;
}

export function NewLockForm({ initial, self, create }: NewLockFormProps): ReactElement {
  const router = useRouter();
  const [rows, setRows] = useState(() => rowsOf(initial.targets));
  const [message, setMessage] = useState(initial.message);
  const [expiry, setExpiry] = useState(initialExpiry("never"));
  const [inOne, setInOne] = useState(false);
  const [attempted, setAttempted] = useState(false);
  const [confirming, setConfirming] = useState(false);
  const [error, setError] = useState<string>();
  const [pending, startTransition] = useTransition();

  const targets = rows.flatMap(({ field, values }) => values.map((value) => ({ field, value })));
  const kinds = rows.filter(({ values }) => values.length > 0).length;
  const fitInOne = kinds > 1 && kinds === targets.length;
  const ownTargets = targets.filter(({ field, value }) => keysOf(self).includes(keyOf(field, value)));
  const preview = useImpact(targets);
  const reading = readExpiry(expiry);

  /** Returns why it failed. */
  async function lock(confirmation?: string): Promise<string | undefined> {
    if ("problem" in reading) return reading.problem;
    const each = targets.map(({ field, value }) => ({ [field]: value }));
    const locks = fitInOne && inOne ? [Object.assign({}, ...each)] : each;
    const result = await create({ targets: locks, message: message.trim(), ...reading.expiry, confirmation });
    if (!result.ok) return result.error.message;
    const [name = "", ...others] = result.value;
    toast(others.length > 0 ? `${countOf(result.value.length, "lock")} are in force.` : "The lock is in force.");
    startTransition(() => router.push(lockPath(name)));
  }

  function submit(event: FormEvent): void {
    event.preventDefault();
    setAttempted(true);
    setError(targets.length === 0 ? "Choose at least one thing to lock." : undefined);
    if (targets.length === 0 || "problem" in reading) return;
    if (ownTargets.length > 0) return setConfirming(true);
    startTransition(async () => {
      try {
        setError(await lock());
      } catch (cause) {
        unstable_rethrow(cause);
        setError("The server did not confirm the lock. Look for it in the list before you rely on it.");
      }
    });
  }

  function replace({ field, value }: Target, meant: string): void {
    const swap = (values: string[]): string[] => [...new Set(values.map((each) => (each === value ? meant : each)))];
    setRows(rows.map((row) => (row.field === field ? { field, values: swap(row.values) } : row)));
  }

  return (
    <div className="grid items-start gap-4 lg:grid-cols-[minmax(0,44rem)_minmax(20rem,28rem)]">
      <form onSubmit={submit} className="flex flex-col gap-4">
        <Card title="What to lock">
          <div className="flex flex-col gap-3">
            <TargetRows rows={rows} onChange={setRows} />
            {preview.impact?.unknown.map((target) => (
              <UnknownNotice
                key={keyOf(target.field, target.value)}
                target={target}
                onReplace={(meant) => replace(target, meant)}
              />
            ))}
            {kinds > 1 && (
              <Notice tone="warning" title="Each target locks on its own">
                That holds for several fields in one lock too. A user and a login stop that user everywhere, and that
                login for everybody: no lock can say “only where they meet”.
              </Notice>
            )}
            {fitInOne && (
              <Checkbox
                label="Put them in one lock"
                hint="They then end together. Otherwise each gets a lock of its own."
                checked={inOne}
                onChange={(event) => setInOne(event.target.checked)}
              />
            )}
            {ownTargets.length > 0 && (
              <Notice tone="danger" title="This locks you out too">
                You are covered by {describeTargets(ownTargets)}.
              </Notice>
            )}
          </div>
        </Card>
        <Card title="Why, and for how long">
          <div className="flex flex-col gap-4">
            <Field label="Message" hint="Whoever is locked out sees it.">
              <Textarea
                rows={2}
                maxLength={MAX_MESSAGE_LENGTH}
                value={message}
                onChange={(event) => setMessage(event.target.value)}
              />
            </Field>
            <ExpiryField value={expiry} onChange={setExpiry} showProblem={attempted} />
          </div>
        </Card>
        {error && (
          <Notice tone="danger">
            <p className="first-letter:uppercase">{error}</p>
          </Notice>
        )}
        <div className="bg-surface sticky bottom-0 -my-3 flex gap-2 py-3">
          <Button type="submit" variant="danger" pending={pending} className="max-w-[70%]">
            <LockIcon /> <span className="truncate">{verbFor(targets, preview)}</span>
          </Button>
          <ButtonLink href={LOCKS_PATH}>Cancel</ButtonLink>
        </div>
      </form>
      <ImpactCard {...preview} />
      <SelfLockDialog
        open={confirming}
        user={self.user}
        onClose={() => setConfirming(false)}
        onConfirm={() => lock(self.user)}
      />
    </div>
  );
}
