import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { DamageLog } from "@/lib/recording/damage";
import { isPrint, type SessionEvent } from "@/lib/recording/event";
import { EventCounter } from "@/lib/recording/prints";
import { readRecording, type RecordingFile } from "@/lib/recording/read";
import { fixturePath } from "@/lib/testing/fixtures";

export const RECORDINGS_DIR = fixturePath("recordings");

function load(name: string): Buffer {
  const path = `${RECORDINGS_DIR}/${name}`;
  if (name.endsWith("/"))
    return Buffer.concat(
      readdirSync(path)
        .sort()
        .map((part) => readFileSync(path + part)),
    );
  return name.endsWith(".gz") ? gunzipSync(readFileSync(path)) : readFileSync(path);
}

export interface Expected {
  name: string;
  sid: string;
  file: string;
  eventsFile: string;
  kind: string;
  user: string;
  events: number;
  ptyBytes: number;
  ptySha256: string;
  hasEnd: boolean;
  parts: { body: number; padding: number }[];
  desktop?: { finalRgbaSha256: string };
}

export const EXPECTED: Expected[] = JSON.parse(load("expected.json").toString());

export function fileOf(content: Uint8Array | string, name = "recording"): RecordingFile {
  return { name, read: () => [Buffer.from(content)] };
}

/** One of the real recordings, by its name in expected.json. */
export function fixture(name: string) {
  const expected = EXPECTED.find((each) => each.name === name)!;
  const bytes = load(expected.file);
  const json = () =>
    load(expected.eventsFile)
      .toString()
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
  return {
    ...expected,
    path: `${RECORDINGS_DIR}/${expected.file}`,
    bytes,
    json,
    source: fileOf(bytes, `${expected.sid}.tar`),
  };
}

export async function readAll(file: RecordingFile | Uint8Array | string, options = {}) {
  const log = new DamageLog();
  const events: SessionEvent[] = [];
  const source = typeof file === "string" || file instanceof Uint8Array ? fileOf(file) : file;
  for await (const batch of readRecording(source, { report: log.report, ...options })) events.push(...batch);
  return { events, damage: log.all, output: Buffer.concat(events.filter(isPrint).map(({ output }) => output)) };
}

/** A terminal session. A step is output, or `{ size }`; each comes `stepMs` after the last. */
export function terminalSession(
  steps: (string | Uint8Array | { size: string })[],
  {
    sid = "11111111-2222-4333-8444-555555555555",
    size = "80:24",
    user = "alice",
    stepMs = 100,
    ...fields
  }: Record<string, unknown> & { stepMs?: number } = {},
): SessionEvent[] {
  const counter = new EventCounter();
  const time = (ms: number) => new Date(Date.UTC(2026, 0, 1) + ms).toISOString();
  const event = (name: string, ms: number, more: object) => ({
    ei: counter.nextIndex(),
    event: name,
    time: time(ms),
    sid,
    user,
    ...fields,
    ...more,
  });
  return [
    event("session.start", 0, { size }),
    ...steps.flatMap((step, index): SessionEvent[] => {
      const ms = index * stepMs;
      if (typeof step === "object" && "size" in step) return [event("resize", ms, step)];
      return counter.prints(Buffer.from(step), { ms, time: time(ms) });
    }),
    event("session.end", steps.length * stepMs, { participants: [user] }),
  ];
}

/** Stands in for encryption: nothing of the plain text can be found in what it makes. */
export const SCRAMBLE = async (body: Uint8Array) => body.map((byte) => byte ^ 0x5a);
