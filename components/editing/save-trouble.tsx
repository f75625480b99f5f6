"use client";

import { useMemo, useState, type ReactElement, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { DiffView } from "@/components/ui/diff-view";
import { GitMerge } from "@/components/ui/icons";
import { Notice } from "@/components/ui/notice";
import { Card } from "@/components/ui/page";
import { Segmented } from "@/components/ui/segmented";
import type { TextVersion } from "@/lib/server/resources/edit";
import { isClash, joinPieces, mergeLines, type Choice, type Clash } from "./merge";
import type { Draft } from "./use-draft";

const CHOICES = [
  { value: "mine", label: "Keep mine" },
  { value: "theirs", label: "Take theirs" },
  { value: "both", label: "Keep both" },
] as const;

function ClashChoice(props: { clash: Clash; choice?: Choice; onChoose(choice: Choice): void }): ReactElement {
  return (
    <div className="grid items-end gap-3 border-t px-4 py-3 md:grid-cols-[1fr_1fr_auto]">
      {(["mine", "theirs"] as const).map((side) => (
        <div key={side} className="min-w-0 self-start">
          <p className="text-faint mb-1 text-xs">{side === "mine" ? "You wrote" : "They wrote"}</p>
          <pre className="bg-subtle rounded border px-2 py-1 text-xs wrap-anywhere whitespace-pre-wrap">
            {props.clash[side].join("\n") || <i className="text-faint font-sans">nothing: the lines are removed</i>}
          </pre>
        </div>
      ))}
      <Segmented<Choice | "">
        label="Where you both changed the same lines"
        value={props.choice ?? ""}
        onChange={(choice) => choice && props.onChoose(choice)}
        options={CHOICES}
      />
    </div>
  );
}

function Conflict({ draft, theirs }: { draft: Draft; theirs: TextVersion }): ReactElement {
  const pieces = useMemo(() => mergeLines(draft.base.yaml, draft.text, theirs.yaml), [draft, theirs]);
  // By content, as typing moves the clashes about.
  const [chosen, setChosen] = useState<Record<string, Choice>>({});
  const choices = pieces.map((piece) => chosen[JSON.stringify(piece)]);
  const merged = joinPieces(pieces, choices);
  const merge = (
    <Button size="sm" variant="primary" disabled={merged === undefined} onClick={() => draft.rebase(merged!, theirs)}>
      <GitMerge /> Merge
    </Button>
  );
  return (
    <Card flush title={`${theirs.by} saved this while you were editing`} actions={merge} className="border-warning">
      <p role="alert" className="text-muted border-b px-4 py-2.5">
        Nothing was saved, and your text is untouched.{" "}
        {pieces.some(isClash)
          ? "Choose what stays where you both changed the same lines, then merge and save."
          : "Their change and yours are on different lines: merge them, look the result over, and save."}
      </p>
      <DiffView label="Their change" before={draft.base.yaml} after={theirs.yaml} className="max-h-80" />
      {pieces.map(
        (piece, index) =>
          isClash(piece) && (
            <ClashChoice
              key={index}
              clash={piece}
              choice={choices[index]}
              onChoose={(choice) => setChosen({ ...chosen, [JSON.stringify(piece)]: choice })}
            />
          ),
      )}
    </Card>
  );
}

function Trouble({ draft }: { draft: Draft }): ReactNode {
  const { theirs, error } = draft;
  if (theirs?.revision === null) {
    const keep = (
      <Button size="sm" onClick={() => draft.rebase(draft.text, theirs)}>
        Keep my text
      </Button>
    );
    return (
      <Notice tone="danger" title="This was deleted while you were editing" action={keep}>
        Your text is untouched. Keep it, and saving will create the resource again.
      </Notice>
    );
  }
  if (theirs) return <Conflict draft={draft} theirs={theirs} />;
  return (
    error && (
      <Notice tone="danger" title="Not saved">
        {error}
      </Notice>
    )
  );
}

const bringIntoView = (element: HTMLElement | null): void => element?.scrollIntoView({ block: "nearest" });

/** Why the last save did not happen, with the way on. It may have been asked for far down a form. */
export function SaveTrouble({ draft }: { draft: Draft }): ReactNode {
  if (!draft.theirs && !draft.error) return null;
  return (
    <div ref={bringIntoView} className="scroll-mt-24">
      <Trouble draft={draft} />
    </div>
  );
}
