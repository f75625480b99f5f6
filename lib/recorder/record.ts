import { createPublicKey } from "node:crypto";
import { encryptTo } from "@/lib/recording/stream/envelope";
import { encodePart } from "@/lib/recording/stream/writer";
import { heartbeatMs, type RecorderSettings } from "@/lib/recording/upload-protocol";
import { isPassing, RecorderError, refusesToken, type ConsoleLink } from "./link";
import { requireRunnable } from "./pty";
import type { Sink } from "./pump";
import { withRetries } from "./retry";
import { runSession, type SessionOutcome } from "./session";
import { SessionEvents, type SessionDescription } from "./session-events";
import { KnownSettings } from "./settings";
import { leftInSpool, openSpool, spoolFolder } from "./spool";
import { sizeOfTerminal, type Terminal } from "./terminal";
import { uploadSpooled } from "./upload";

/** A console that is restarting gets this long before a `-sync` session is ended. Screen and keyboard wait meanwhile. */
const SYNC_PATIENCE = { forMs: 5000, longestDelayMs: 500 };
const SYNC_TIMEOUT_MS = 10_000;
const LONGEST_UPLOAD_DELAY_MS = 10_000;

export interface Recorder {
  link: ConsoleLink;
  /** Stands for the console and the user together, as a token does. */
  identity: string;
  spoolDir: string;
  /** How long to keep trying an upload before leaving it in the spool. */
  uploadForMs: number;
  /** Ends the session, and the waiting for its upload. */
  signal?: AbortSignal;
  /** A line for the user. None comes while the command runs. */
  tell(line: string): void;
}

export interface Recorded extends SessionOutcome {
  sid: string;
  mode: RecorderSettings["mode"];
  /** How many sessions still wait in the spool. */
  waiting: number;
}

function streamTo(link: ConsoleLink, sid: string): Sink {
  return {
    paceMs: 40,
    async keep(events, last) {
      const part = await encodePart(events);
      await withRetries(() => link.send(sid, part, { last, timeoutMs: SYNC_TIMEOUT_MS }), SYNC_PATIENCE);
    },
  };
}

const NOWHERE: Sink = { paceMs: 0, keep: async () => {} };

/** Returns how many sessions are left. A session that is refused does not hold up the others. */
async function emptySpool(
  { link, uploadForMs, signal, tell }: Recorder,
  folder: string,
): Promise<{ sent: string[]; waiting: number }> {
  const left = await leftInSpool(folder).catch(() => []);
  const onFirstFailure = ({ message }: Error): void =>
    tell(`${message}; trying again. Ctrl-C leaves the upload for later.`);
  const patience = { forMs: uploadForMs, longestDelayMs: LONGEST_UPLOAD_DELAY_MS, signal, onFirstFailure };
  const sent: string[] = [];
  for (const spooled of left) {
    try {
      await uploadSpooled(link, spooled, patience);
      sent.push(spooled.sid);
    } catch (error) {
      tell(`warning: ${spooled.path} was not uploaded: ${(error as Error).message}`);
      if (isPassing(error) || signal?.aborted) break;
    }
  }
  return { sent, waiting: left.length - sent.length };
}

/** Uploads what earlier sessions have left behind. */
export async function uploadLeftovers(recorder: Recorder): Promise<{ sent: string[]; waiting: number }> {
  const { settings } = await new KnownSettings(recorder.spoolDir, recorder.identity).fetch(recorder.link);
  return emptySpool(recorder, spoolFolder(recorder.spoolDir, settings));
}

/** Runs a command in a terminal, and records it as the console's `session_recording_config` says. */
export async function record(
  recorder: Recorder,
  terminal: Terminal,
  given: Omit<SessionDescription, "user" | "mode">,
): Promise<Recorded> {
  const { link, spoolDir, tell } = recorder;
  const command = given.command.length > 0 ? given.command : [process.env.SHELL || "/bin/sh"];
  requireRunnable(command[0]!);
  const known = new KnownSettings(spoolDir, recorder.identity);
  const { settings, outage } = await known.fetch(link);
  const { mode, user, public_keys } = settings;
  const streams = mode.endsWith("-sync");
  if (outage && streams) throw new RecorderError(`${outage.message}, and the mode ${mode} needs the console`);

  const events = new SessionEvents({ ...given, user, mode });
  const { sid } = events;
  const start = events.start(sizeOfTerminal(terminal));
  const folder = spoolFolder(spoolDir, settings);
  const refused = new AbortController();
  const guard = link.guard({ login: given.login, server_id: given.serverId }, settings.locking_mode, (message) =>
    refused.abort(message),
  );
  const track = (): Promise<unknown> => (mode === "off" ? link.settings() : link.track(sid, start));
  const refreshMs = heartbeatMs(settings.tracker_ttl_ms);
  // Where the lock stream does not get through, this is the other way to hear that the token is refused.
  const heartbeat = setInterval(
    () => track().catch((error: Error) => refusesToken(error) && refused.abort(error.message)),
    refreshMs,
  );

  let outcome: SessionOutcome;
  try {
    if (!outage)
      await track().catch((error: unknown) => (streams || !isPassing(error) ? Promise.reject(error) : undefined));
    await guard.ready;
    if (refused.signal.aborted) throw new RecorderError(String(refused.signal.reason));
    const encrypt = public_keys.length > 0 ? encryptTo(public_keys.map((pem) => createPublicKey(pem))) : undefined;
    const spool =
      streams || mode === "off"
        ? undefined
        : await openSpool(folder, sid, encrypt).catch((cause: Error) => {
            throw new RecorderError(`cannot write to the spool: ${cause.message}`, { cause });
          });
    if (outage) tell(`warning: ${outage.message}; going by its last settings`);
    tell(mode === "off" ? "Recording is off: this session is not recorded." : `Recording session ${sid}.`);
    const sink = spool ?? (streams ? streamTo(link, sid) : NOWHERE);
    outcome = await runSession({
      command,
      terminal,
      events,
      start,
      sink,
      refused: refused.signal,
      hungUp: recorder.signal,
    }).finally(() => spool?.close());
  } catch (error) {
    if (refusesToken(error)) await known.forget();
    throw error;
  } finally {
    clearInterval(heartbeat);
    guard.close();
  }
  if (outcome.refusal) await known.forget();
  // A session that has just lost the console need not wait for it again on behalf of older ones.
  const { waiting } = await emptySpool(outcome.failure ? { ...recorder, uploadForMs: 0 } : recorder, folder);
  return { ...outcome, sid, mode, waiting };
}
