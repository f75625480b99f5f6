"use client";

import { useState, type ReactElement } from "react";
import type { Perform } from "@/components/ui/action-form";
import { Button } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { Field, Input } from "@/components/ui/field";
import { countOf, formatCount } from "@/components/ui/format";
import { History } from "@/components/ui/icons";
import { Notice } from "@/components/ui/notice";
import { toast } from "@/components/ui/toast";
import type { Backfill } from "@/lib/server/summaries/request";
import { useLatestResult } from "./use-latest-result";

type Range = { from?: string; to?: string };
type Actions = Record<"estimate" | "start", Perform<Range, Backfill>>;

const recordingsIn = ({ models }: Backfill): string =>
  countOf(
    models.reduce((sum, { recordings }) => sum + recordings, 0),
    "recording",
  );

function Estimate({ backfill: { models, unmatched, more } }: { backfill: Backfill }): ReactElement {
  return (
    <Notice>
      {models.length === 0 && <p>There is nothing to summarise in this range.</p>}
      {models.map(({ model, recordings, tokens, dailyBudget = Infinity }) => (
        <p key={model}>
          <span className="font-medium">{model}</span>: {countOf(recordings, "recording")}, about {formatCount(tokens)}{" "}
          tokens
          {tokens > dailyBudget && `, which its budget spreads over ${Math.ceil(tokens / dailyBudget)} days`}.
        </p>
      ))}
      {unmatched > 0 && <p>Left out, for want of a policy or a model that runs: {formatCount(unmatched)}.</p>}
      {more && <p>There are more than one backfill takes. Run it again for the rest.</p>}
    </Notice>
  );
}

function BackfillDialog({ estimate, start, onClose }: Actions & { onClose(): void }): ReactElement {
  const [range, setRange] = useState<Range>({});
  const { value, error, current } = useLatestResult(estimate, range);

  async function confirm(): Promise<string | undefined> {
    const result = await start(range);
    if (!result.ok) return result.error.message;
    toast(`Queued ${recordingsIn(result.value)}.`);
  }

  return (
    <ConfirmDialog
      open
      onClose={onClose}
      title="Summarise earlier recordings"
      verb={value ? `Summarise ${recordingsIn(value)}` : "Summarise"}
      variant="primary"
      waiting={!current}
      onConfirm={confirm}
    >
      <p>Today’s policies are applied to the recordings that have no summary, or whose summary failed.</p>
      <div className="grid grid-cols-2 gap-4">
        {(["from", "to"] as const).map((end) => (
          <Field key={end} label={end === "from" ? "From (UTC)" : "To (UTC)"}>
            <Input
              type="date"
              value={range[end] ?? ""}
              onChange={({ target }) => setRange({ ...range, [end]: target.value || undefined })}
            />
          </Field>
        ))}
      </div>
      <div aria-live="polite">
        {error ? <Notice tone="danger">{error}</Notice> : value && <Estimate backfill={value} />}
      </div>
    </ConfirmDialog>
  );
}

export function BackfillButton(actions: Actions): ReactElement {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button onClick={() => setOpen(true)}>
        <History /> Backfill
      </Button>
      {open && <BackfillDialog {...actions} onClose={() => setOpen(false)} />}
    </>
  );
}
