import { tmpdir } from "node:os";
import { Readable } from "node:stream";
import type { Command } from "commander";
import { CommandError, EXIT } from "@/lib/cli/exit";
import { unreadable } from "@/lib/cli/input";
import { print, printable, report } from "@/lib/cli/output";
import { startProgress } from "@/lib/cli/progress";
import { onTarget } from "@/lib/cli/target";
import { ApiError, type ApiClient } from "@/lib/client/api-client";
import { collect } from "@/lib/recording/byte-reader";
import type { Context } from "@/lib/server/context";
import { isServiceError, ServiceError } from "@/lib/server/errors";
import { filesAt, recordingsIn, withSpooled, type LocalRecording } from "@/lib/server/recordings/local-files";
import type { StoreOutcome } from "@/lib/server/recordings/store-recording";
import { groupingWrites } from "@/lib/server/store/grouped-writes";

/** Small recordings cost mostly waiting for the disk, which many can share. Large ones cost memory. */
const AT_ONCE = { small: 32, large: 2 };
const SMALL_BYTES = 256 * 1024;
const ABOUT_ONE_FILE = ["invalid", "too_large", "already_exists", "refused"];

type Importer = (recording: LocalRecording) => Promise<StoreOutcome>;

async function onThisHost({ store, actor }: Context): Promise<Importer> {
  const context = { store: groupingWrites(store), actor };
  const { importRecording } = await import("@/lib/server/recordings/import");
  const { indexNow } = await import("@/lib/server/recordings/index-job");
  const { getRecording } = await import("@/lib/server/recordings/play");
  return async (recording) => {
    const held = recording.bytes > SMALL_BYTES ? undefined : await collect(recording.read());
    const outcome = await importRecording(context, held ? { name: recording.name, read: () => [held] } : recording);
    // Also for one that is unchanged, as an earlier import may have been stopped half-way.
    await indexNow(context.store, outcome.sid);
    const { failure } = await getRecording(context, outcome.sid);
    if (failure) throw new ServiceError("refused", `it is stored, but cannot be played or searched: ${failure}`);
    return outcome;
  };
}

function byUpload(client: ApiClient): Importer {
  return async ({ name, read }) => {
    const body = Readable.toWeb(Readable.from(read(), { objectMode: false })) as ReadableStream;
    return (await (await client.request("POST", "/sessions/import", { query: { name }, body })).json()) as StoreOutcome;
  };
}

/** What went wrong with one file, if that is all it is and the others can go on. */
function problemOf(path: string, error: unknown): CommandError | undefined {
  if ((isServiceError(error) || error instanceof ApiError) && ABOUT_ONE_FILE.includes(error.code)) {
    const exitCode = error.code === "invalid" || error.code === "too_large" ? EXIT.usage : EXIT.failed;
    return new CommandError(`${path}: ${error.message}`, exitCode);
  }
  return (error as NodeJS.ErrnoException).path?.startsWith(path) ? unreadable(path, error) : undefined;
}

async function importAll(recordings: LocalRecording[], importOne: Importer, json?: boolean): Promise<void> {
  const counts = { new: 0, extended: 0, unchanged: 0 };
  const problems: CommandError[] = [];
  const progress = startProgress();

  let done = 0;
  let current = "";
  const ticker = setInterval(
    () => progress.update(() => `Imported ${done} of ${recordings.length}; now ${current}`),
    100,
  );

  async function work(waiting: LocalRecording[]): Promise<void> {
    for (let recording = waiting.pop(); recording; recording = waiting.pop(), done++) {
      current = recording.name;
      try {
        const outcome = await importOne(recording);
        counts[outcome.status]++;
        progress.clear();
        if (json) print(JSON.stringify({ path: recording.path, ...outcome }));
        for (const { message } of outcome.status === "unchanged" ? [] : outcome.damage)
          report(printable(`warning: ${recording.path}: ${message}`));
      } catch (error) {
        const problem = problemOf(recording.path, error);
        progress.clear();
        if (!problem) {
          waiting.length = 0;
          throw error;
        }
        problems.push(problem);
        report(printable(`ERROR: ${problem.message}`));
      }
    }
  }

  try {
    for (const size of ["small", "large"] as const) {
      const waiting = recordings.filter((each) => (each.bytes > SMALL_BYTES ? "large" : "small") === size).reverse();
      const workers = await Promise.allSettled(Array.from({ length: AT_ONCE[size] }, () => work(waiting)));
      for (const worker of workers) if (worker.status === "rejected") throw worker.reason;
    }
  } finally {
    clearInterval(ticker);
  }
  const extended = counts.extended > 0 ? `, ${counts.extended} extended` : "";
  const failed = problems.length > 0 ? `, ${problems.length} failed` : "";
  (json ? report : print)(`Recordings: ${counts.new} new${extended}, ${counts.unchanged} already stored${failed}.`);
  if (problems.length > 0)
    throw new CommandError("", problems.some(({ exitCode }) => exitCode === EXIT.usage) ? EXIT.usage : EXIT.failed);
}

export async function importPaths(given: string[], { json }: { json?: boolean }, command: Command): Promise<void> {
  const paths: string[][] = [];
  for (const path of given.filter((each) => each !== "-")) {
    paths.push(await filesAt(path).catch((error: unknown) => Promise.reject(unreadable(path, error))));
    if (paths.at(-1)!.length === 0)
      report(printable(`warning: ${path} holds no .tar, .part, .cast or .session.log file`));
  }
  const run = async (recordings: LocalRecording[]): Promise<void> => {
    if (recordings.length === 0) throw new CommandError("there is nothing to import", EXIT.usage);
    await onTarget(command, {
      local: async (context) => importAll(recordings, await onThisHost(context), json),
      remote: (client) => importAll(recordings, byUpload(client), json),
    });
  };
  const found = recordingsIn(paths.flat());
  if (!given.includes("-")) return run(found);
  await withSpooled(process.stdin, tmpdir(), (path) => run([...found, { ...recordingsIn([path])[0]!, path: "stdin" }]));
}
