/** The real tar archives of Teleport 2.5 to 4.3, and the two files of earlier releases packed into one. */
import type { Chunks } from "@/lib/recording/byte-reader";
import { NotARecordingError, type ReportDamage } from "@/lib/recording/damage";
import type { SessionEvent } from "@/lib/recording/event";
import { gunzip, untilDamaged } from "./gunzip";
import { joinOutput, mergeByTime, readEventLines } from "./legacy";
import { readTar } from "./tar";

const MAX_MEMBERS = 1000;

type Reopen = () => Chunks;

async function memberNames(reopen: Reopen, report: ReportDamage): Promise<string[]> {
  const names: string[] = [];
  for await (const { name } of untilDamaged(readTar(reopen()), report)) {
    if (names.push(name) > MAX_MEMBERS) throw new NotARecordingError(`the archive holds over ${MAX_MEMBERS} files`);
  }
  // macOS adds a file of attributes for each one that it packs.
  return names.filter((name) => !/(^|\/)\._/.test(name));
}

/** Members are read side by side and lie in any order, so each gets a pass of its own over the archive. */
async function* member(reopen: Reopen, wanted: string): AsyncGenerator<Uint8Array> {
  for await (const { name, content } of readTar(reopen())) if (name === wanted) return yield* content;
}

/** The number before the suffix is the file's first index, or its first offset. */
function inOrder(names: string[], suffix: string): string[] {
  const start = (name: string): number => Number(/(\d*)$/.exec(name.slice(0, -suffix.length))![1]);
  return names.filter((name) => name.endsWith(suffix)).sort((a, b) => start(a) - start(b));
}

export async function* readLegacyTar(reopen: Reopen, report: ReportDamage): AsyncGenerator<SessionEvent[]> {
  const names = await memberNames(reopen, report);
  async function* joined(...suffixes: string[]): AsyncGenerator<Uint8Array> {
    for (const name of suffixes.flatMap((suffix) => inOrder(names, suffix))) {
      const stored = member(reopen, name);
      yield* name.endsWith(".gz") ? untilDamaged(gunzip(stored, name), report) : stored;
    }
  }
  const logs = names.filter((name) => name.endsWith(".events.gz") || name.endsWith(".session.log"));
  if (logs.length === 0)
    throw new NotARecordingError("this archive holds no session's events; unpack it, and import the folder");
  const sources = [
    joined(".events.gz", ".session.log"),
    ...["command", "disk", "network"].map((kind) => joined(`.session.${kind}-events.gz`)),
  ];
  const events = mergeByTime(sources.map((source) => readEventLines(source, report)));
  yield* joinOutput(events, joined(".chunks.gz", ".session.bytes"), report);
}
