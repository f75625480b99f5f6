/** The real tar archives of Teleport 2.5 to 4.3, and the two files of earlier releases packed into one. */
import { pipeline, Readable } from "node:stream";
import { extract, pack } from "tar-stream";
import type { Chunks } from "@/lib/recording/byte-reader";
import { DamageError, NotARecordingError, type ReportDamage } from "@/lib/recording/damage";
import type { SessionEvent } from "@/lib/recording/event";
import { gunzip, untilDamaged } from "./gunzip";
import { joinOutput, mergeByTime, readEventLines } from "./legacy";

const MAX_MEMBERS = 1000;

type Reopen = () => Chunks;

async function* members(archive: Chunks): AsyncGenerator<{ name: string; content: AsyncIterable<Uint8Array> }> {
  const entries = extract();
  // A failure on either side ends the loop below with that error.
  pipeline(Readable.from(archive, { objectMode: false }), entries, () => {});
  for await (const entry of entries) {
    yield { name: entry.header.name, content: entry as AsyncIterable<Uint8Array> };
    entry.resume();
  }
}

function archiveDamage(error: unknown): unknown {
  // Failures of the disk or the network have a code. Those of the archive do not.
  if (error instanceof DamageError || (error as { code?: unknown }).code) return error;
  return new DamageError("truncated", "The archive is cut off or damaged. What lies past that point is missing.");
}

async function memberNames(reopen: Reopen, report: ReportDamage): Promise<string[]> {
  const names: string[] = [];
  try {
    for await (const { name } of members(reopen())) {
      if (names.push(name) > MAX_MEMBERS) throw new NotARecordingError(`the archive holds over ${MAX_MEMBERS} files`);
    }
  } catch (error) {
    const damage = error instanceof NotARecordingError ? error : archiveDamage(error);
    if (!(damage instanceof DamageError)) throw damage;
    report(damage);
  }
  return names.filter((name) => !/(^|\/)\._/.test(name));
}

/** Members are read side by side and lie in any order, so each gets a pass of its own over the archive. */
async function* member(reopen: Reopen, wanted: string): AsyncGenerator<Uint8Array> {
  try {
    for await (const { name, content } of members(reopen())) if (name === wanted) return yield* content;
  } catch (error) {
    throw archiveDamage(error);
  }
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
      const stored = untilDamaged(member(reopen, name), report);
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

/** Files as one archive, the same for the same files. */
export async function* packTar(
  files: readonly { name: string; size: number; read: Reopen }[],
): AsyncGenerator<Uint8Array> {
  const archive = pack();
  const filling = (async () => {
    for (const { name, size, read } of files) {
      await new Promise<void>((resolve, reject) => {
        const entry = archive.entry({ name, size, mtime: new Date(0) }, (error) => (error ? reject(error) : resolve()));
        pipeline(Readable.from(read(), { objectMode: false }), entry, (error) => error && reject(error));
      });
    }
    archive.finalize();
  })();
  filling.catch((error: Error) => archive.destroy(error));
  yield* archive as AsyncIterable<Uint8Array>;
}
