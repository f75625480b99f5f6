"use client";

import type { ReactElement } from "react";
import { Button } from "@/components/ui/button";
import { Field, Input } from "@/components/ui/field";
import { formatUtc } from "@/components/ui/format";
import { Segmented } from "@/components/ui/segmented";
import type { Expiry } from "@/lib/locks/draft";
import { formatDuration, parseDuration } from "@/lib/resources/duration";

export interface ExpiryChoice {
  kind: "ttl" | "time" | "never";
  ttl: string;
  /** The value of a `datetime-local` input, taken as UTC. */
  time: string;
}

export function initialExpiry(kind: ExpiryChoice["kind"]): ExpiryChoice {
  return { kind, ttl: "1h", time: "" };
}

/** What to send, or what is wrong. An empty or zero duration must not slip through as "no expiry". */
export function readExpiry({ kind, ttl, time }: ExpiryChoice): { expiry: Expiry } | { problem: string } {
  if (kind === "never") return { expiry: {} };
  if (kind === "time") {
    const ms = Date.parse(`${time}Z`);
    return Number.isNaN(ms)
      ? { problem: "Choose a day and a time." }
      : { expiry: { expires: new Date(ms).toISOString() } };
  }
  const ms = parseDuration(ttl.replace(/\s/g, "")) ?? 0;
  return ms > 0 ? { expiry: { ttl: formatDuration(ms) } } : { problem: "Write a duration such as 30m, 12h or 7d." };
}

const PRESETS = ["15m", "1h", "8h", "24h", "7d"];

interface ExpiryFieldProps {
  value: ExpiryChoice;
  onChange(value: ExpiryChoice): void;
  /** The lock's present end, which a duration is added to. */
  extendsFrom?: number;
  /** Whether to say what is wrong, which should wait for a first attempt to send. */
  showProblem: boolean;
}

export function ExpiryField({ value, onChange, extendsFrom, showProblem }: ExpiryFieldProps): ReactElement {
  const reading = readExpiry(value);
  const error = showProblem && "problem" in reading ? reading.problem : undefined;
  const options = [
    { value: "never", label: "No expiry" },
    { value: "ttl", label: "For a duration" },
    { value: "time", label: "Until a time" },
  ] as const;
  return (
    <div className="flex flex-col gap-3">
      <Segmented
        label="Expiry"
        options={options}
        value={value.kind}
        onChange={(kind) => onChange({ ...value, kind })}
      />
      {value.kind === "never" && <p className="text-faint text-xs">It holds until someone ends or removes it.</p>}
      {value.kind === "ttl" && (
        <Field
          label="Duration (TTL)"
          error={error}
          hint={extendsFrom ? `Added to its present end, ${formatUtc(new Date(extendsFrom))}.` : "Counted from now."}
        >
          <div className="flex flex-wrap items-center gap-1">
            <Input
              value={value.ttl}
              onChange={(event) => onChange({ ...value, ttl: event.target.value })}
              className="mr-1 w-28"
            />
            {PRESETS.map((ttl) => (
              <Button key={ttl} size="sm" variant="ghost" onClick={() => onChange({ ...value, ttl })}>
                {ttl}
              </Button>
            ))}
          </div>
        </Field>
      )}
      {value.kind === "time" && (
        <Field label="Ends at (UTC)" error={error} hint={`It is now ${formatUtc(new Date())}.`}>
          <Input
            type="datetime-local"
            max="9999-12-31T23:59"
            value={value.time}
            onChange={(event) => onChange({ ...value, time: event.target.value })}
            className="w-56"
          />
        </Field>
      )}
    </div>
  );
}
