"use client";

import { useRouter } from "next/navigation";
import { useState, type ReactElement } from "react";
import { ActionForm, type Perform } from "@/components/ui/action-form";
import { toast } from "@/components/ui/toast";
import type { LockingMode } from "@/lib/resources/auth-preference";

const MODES: { mode: LockingMode; label: string; effect: string }[] = [
  {
    mode: "best_effort",
    label: "Best effort",
    effect: "Go on with the last known locks. A lock made during the outage is missed.",
  },
  {
    mode: "strict",
    label: "Strict",
    effect: "Refuse and cut everyone, locked or not, until the locks can be seen again.",
  },
];

interface ModeFormProps {
  current: LockingMode;
  /** Absent for someone who may only look. */
  save?: Perform<{ mode: LockingMode }>;
}

export function ModeForm({ current, save }: ModeFormProps): ReactElement {
  const router = useRouter();
  const [chosen, setChosen] = useState(current);
  const choices = (
    <fieldset disabled={!save} className="grid gap-3 sm:grid-cols-2">
      <legend className="text-muted mb-3">When a watcher has not heard from Gatehouse for five minutes:</legend>
      {MODES.map(({ mode, label, effect }) => (
        <label key={mode} className="has-checked:border-accent flex items-start gap-2.5 rounded-md border p-3">
          <input
            type="radio"
            name="mode"
            checked={chosen === mode}
            onChange={() => setChosen(mode)}
            className="accent-accent mt-[3px] size-3.5 shrink-0"
          />
          <span>
            <span className="font-medium">{label}</span> <code className="text-faint text-xs">{mode}</code>
            <span className="text-muted mt-0.5 block">{effect}</span>
          </span>
        </label>
      ))}
    </fieldset>
  );
  if (!save) return choices;
  return (
    <div className="[&_[type=submit]]:w-fit">
      <ActionForm
        verb="Save mode"
        submit={() => save({ mode: chosen })}
        onDone={() => {
          toast("Saved the locking mode.");
          router.refresh();
        }}
      >
        {choices}
      </ActionForm>
    </div>
  );
}
