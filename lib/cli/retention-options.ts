import { InvalidArgumentError, Option, type Command } from "commander";
import { parseDuration } from "@/lib/resources/duration";
import { SHORTEST_PERIOD_MS, type Periods } from "@/lib/server/retention/period";

/** In milliseconds, and 0 for `off`. */
export interface RetentionFlags {
  eventRetention?: number;
  recordingRetention?: number;
}

function periodMs(text: string): number {
  const ms = text === "" || text === "off" ? 0 : parseDuration(text);
  if (ms === undefined || ms < 0) throw new InvalidArgumentError("Give a period such as 90d, 6mo or 7y, or off.");
  if (ms > 0 && ms < SHORTEST_PERIOD_MS) {
    const hint = /^\d+m$/.test(text) ? ` ${text} is minutes; for months write ${text}o.` : "";
    throw new InvalidArgumentError(`The shortest period is 1d, as what is removed cannot be brought back.${hint}`);
  }
  return ms;
}

export function addRetentionOptions(command: Command): Command {
  return command
    .addOption(
      new Option("--event-retention <period>", "how long audit events are kept, such as 90d (default: for ever)")
        .env("GATEHOUSE_EVENT_RETENTION")
        .argParser(periodMs),
    )
    .addOption(
      new Option("--recording-retention <period>", "how long recordings are kept (default: for ever)")
        .env("GATEHOUSE_RECORDING_RETENTION")
        .argParser(periodMs),
    );
}

export function periodsOf(flags: RetentionFlags): Periods {
  return { events: flags.eventRetention || undefined, recordings: flags.recordingRetention || undefined };
}
