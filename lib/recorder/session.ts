import { escapeControls } from "@/lib/resources/diagnostic";
import type { SessionEvent } from "@/lib/recording/event";
import { refusesToken } from "./link";
import { openPty, type Pty } from "./pty";
import { Pump, type Sink } from "./pump";
import type { SessionEvents } from "./session-events";
import { forwardInput, show, sizeOfTerminal, type Terminal } from "./terminal";

export interface SessionOutcome {
  exitCode: number;
  /** The message of the lock that ended it. */
  refusal?: string;
  /** Why its events could not all be kept. */
  failure?: Error;
}

interface SessionParts {
  command: readonly string[];
  terminal: Terminal;
  events: SessionEvents;
  start: SessionEvent;
  sink: Sink;
  /** Aborts with the message of a lock. */
  refused: AbortSignal;
  /** Aborts when the user has gone. */
  hungUp?: AbortSignal;
}

/** Runs the command until it ends, is locked out, or can no longer be recorded. It does not begin unless `start` is kept. */
export async function runSession({
  command,
  terminal,
  events,
  start,
  sink,
  refused,
  hungUp,
}: SessionParts): Promise<SessionOutcome> {
  await sink.keep([start], false);
  let pty: Pty | undefined = undefined;
  let failure: Error | undefined;
  const cut = (): void => pty?.hangUp();
  const pump = new Pump(sink, {
    show: (output) => show(terminal, output),
    hold: (held) => pty?.hold(held),
    onFailure(error) {
      failure = error;
      cut();
    },
  });
  const opened = await openPty(command, {
    size: sizeOfTerminal(terminal),
    env: { GATEHOUSE_SESSION_ID: events.sid },
    onOutput: (output) => pump.add(...events.prints(output)),
  });
  pty = opened;

  const resize = (): void => {
    pump.add(events.resize(sizeOfTerminal(terminal)));
    opened.resize(sizeOfTerminal(terminal));
  };
  terminal.output.on("resize", resize);
  // Typing waits while events do, or a stalled console would let commands run unrecorded.
  const stopInput = forwardInput(terminal, async (input) => {
    await pump.caughtUp();
    if (!failure && !refused.aborted) await opened.write(input);
  });
  for (const signal of [refused, hungUp]) {
    if (signal?.aborted) cut();
    signal?.addEventListener("abort", cut);
  }

  const exitCode = await opened.exited;
  pty = undefined;
  terminal.output.off("resize", resize);
  let refusal = refused.aborted ? String(refused.reason) : undefined;
  if (refusal)
    pump.add(...events.prints(Buffer.from(`\r\n${escapeControls(refusal)}\r\n`)), events.disconnect(refusal));
  pump.add(events.end());
  await pump.drained();
  stopInput();
  if (failure && refusesToken(failure)) refusal ??= failure.message;
  return { exitCode, refusal, failure };
}
