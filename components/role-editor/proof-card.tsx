"use client";

import { useMemo, useState, type ReactElement, type ReactNode } from "react";
import { comparePath } from "@/components/compare/address";
import { ProverStatus } from "@/components/prover/prover-status";
import type { RoleText } from "@/components/prover/role-text";
import { useProver } from "@/components/prover/use-prover";
import { WitnessCard, type Sides } from "@/components/prover/witness-card";
import { ButtonLink } from "@/components/ui/button";
import { cn } from "@/components/ui/cn";
import { Dialog } from "@/components/ui/dialog";
import { ArrowUpRight, CircleDashed, Minus, Plus } from "@/components/ui/icons";
import { TONE_ICON } from "@/components/ui/notice";
import { Spinner } from "@/components/ui/spinner";
import { TONE_FILL, TONE_TEXT } from "@/components/ui/tone";
import { useDebounced } from "@/components/ui/use-debounced";
import { describeObstacle } from "@/lib/prover/summary";
import { ASPECTS, type Comparison, type Witness } from "@/lib/prover/types";
import { effectOf } from "./effect";

/** Long enough to skip the keys of a word typed fast, and short enough to leave the proof most of 300 ms. */
const TYPING_PAUSE_MS = 60;
const SLOW_MS = 1000;

export function DirectionIcon({ gained }: { gained: boolean }): ReactElement {
  const Icon = gained ? Plus : Minus;
  const tone = gained ? "warning" : "accent";
  return (
    <span className={cn("mt-0.5 grid size-4 shrink-0 place-items-center rounded", TONE_FILL[tone], TONE_TEXT[tone])}>
      <Icon role="img" aria-label={gained ? "Gained" : "Lost"} className="size-3 stroke-[2.5]" />
    </span>
  );
}

function Example({ witness, sides }: { witness: Witness; sides: Sides }): ReactElement {
  const [open, setOpen] = useState(false);
  const gained = witness.allowedBy === "second";
  return (
    <li className="flex gap-2">
      <DirectionIcon gained={gained} />
      <p className="min-w-0 wrap-anywhere">
        <span className="text-muted">{gained ? "Now" : "Only before"}:</span> {witness.description}
        {witness.otherRoles && ", through another role"}.{" "}
        <button type="button" onClick={() => setOpen(true)} className="link">
          Why?
        </button>
      </p>
      <Dialog open={open} onClose={() => setOpen(false)} title="An example of the change" className="max-w-5xl">
        <WitnessCard witness={witness} sides={sides} heading={gained ? "Gained" : "Lost"} />
      </Dialog>
    </li>
  );
}

function Evidence({ comparison, sides }: { comparison: Comparison; sides: Sides }): ReactElement {
  const { gained, lost } = effectOf(comparison);
  const { aspects, interchangeable, notes } = comparison;
  const obstacle = ASPECTS.map((name) => aspects[name].obstacle).find(Boolean);
  return (
    <ul className="flex flex-col gap-2 px-4 py-3">
      {interchangeable && <li className="text-muted">Proved for every user and every resource.</li>}
      {[...gained, ...lost].map((witness) => (
        <Example key={witness.allowedBy + witness.description} witness={witness} sides={sides} />
      ))}
      {aspects.other.differences.map(({ field, first, second }, index) => (
        <li key={index} className="font-mono text-xs leading-5 wrap-anywhere">
          <span className="text-muted">{field}:</span> {first ?? "not set"} → {second ?? "not set"}
        </li>
      ))}
      {obstacle && <li>Not everything could be decided: {describeObstacle(obstacle)}.</li>}
      {notes.map((note) => (
        <li key={note} className="text-faint text-xs wrap-anywhere">
          {note}
        </li>
      ))}
    </ul>
  );
}

interface ProofCardProps {
  /** Absent for a new role. */
  saved: RoleText | undefined;
  /** Absent while there is nothing to prove, and `idle` then says why. */
  draft: RoleText | undefined;
  idle?: { headline: string; detail: string };
}

/** Proves the draft against the saved role as it is typed. A verdict is withdrawn with the first key that outdates it. */
export function ProofCard({ saved, draft, idle }: ProofCardProps): ReactElement {
  const wanted = useMemo(() => draft && { first: saved ? [saved] : [], second: [draft] }, [saved, draft]);
  const proof = useProver("compare", useDebounced(wanted, TYPING_PAUSE_MS));
  const last = wanted && proof.last;
  const effect = last && last.input === wanted ? effectOf(last.value) : undefined;
  const busy = wanted !== undefined && !effect;
  const stuck = useDebounced(busy && wanted, SLOW_MS) === wanted || ["failed", "cancelled"].includes(proof.status);

  const Icon = effect ? TONE_ICON[effect.tone] : busy ? Spinner : CircleDashed;
  const tone = effect?.tone ?? "neutral";
  function body(): ReactNode {
    if (!wanted) return <p className="text-muted px-4 py-3">{idle?.detail}</p>;
    if (busy && stuck)
      return (
        <div className="p-2">
          <ProverStatus run={proof} />
        </div>
      );
    if (!last) return <p className="text-faint px-4 py-3">For every user and every resource.</p>;
    const sides = {
      first: { title: "Saved", roles: last.input.first },
      second: { title: "Draft", roles: last.input.second },
    };
    return (
      <div inert={busy} className={cn(busy && "opacity-40")}>
        <Evidence comparison={last.value} sides={sides} />
      </div>
    );
  }

  return (
    <section aria-label="Effect" aria-busy={busy} className="bg-surface shrink-0 overflow-clip rounded-lg border">
      <header className={cn("flex h-11 items-center gap-2 border-b pr-2 pl-4", effect && TONE_FILL[tone])}>
        <Icon className={TONE_TEXT[tone]} />
        <h2 aria-live="polite" className="flex-1 text-base font-semibold">
          {effect?.headline ?? (busy ? "Not proved yet" : idle?.headline)}
        </h2>
        {effect && saved && draft && (
          <ButtonLink
            size="sm"
            variant="ghost"
            target="_blank"
            href={comparePath({ yaml: saved.text }, { yaml: draft.text })}
          >
            Full proof <ArrowUpRight />
          </ButtonLink>
        )}
      </header>
      {body()}
    </section>
  );
}
