"use client";

import type { ReactElement } from "react";
import type { RecordingMode } from "@/lib/resources/recording-config";

const MODES: Record<RecordingMode, string> = {
  node: "Written to the host’s disk and uploaded at the end. It outlives an outage of the console, and can be tampered with until then.",
  "node-sync": "Streamed to the console, where it can be watched live. The session ends if an event cannot be stored.",
  proxy: "The same as node here, as there is no proxy in the path.",
  "proxy-sync": "The same as node-sync here.",
  off: "Nothing is recorded. Locks still end sessions.",
};

export function ModePicker({
  value,
  onChange,
}: {
  value: RecordingMode;
  onChange(mode: RecordingMode): void;
}): ReactElement {
  return (
    <div role="radiogroup" aria-label="Mode" className="divide-y">
      {(Object.entries(MODES) as [RecordingMode, string][]).map(([mode, effect]) => (
        <label
          key={mode}
          className="has-checked:bg-subtle hover:bg-subtle grid grid-cols-[auto_1fr] gap-x-3 px-4 py-2.5 sm:grid-cols-[auto_6rem_1fr]"
        >
          <input
            type="radio"
            name="mode"
            aria-label={mode}
            aria-describedby={`mode-${mode}`}
            className="accent-accent mt-[3px] size-3.5"
            checked={value === mode}
            onChange={() => onChange(mode)}
          />
          <span className="font-medium">{mode}</span>
          <span id={`mode-${mode}`} className="text-muted max-sm:col-start-2">
            {effect}
          </span>
        </label>
      ))}
    </div>
  );
}
