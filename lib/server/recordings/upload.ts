import { readdir, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { DAY_MS } from "@/lib/common/time";
import type { Chunks } from "@/lib/recording/byte-reader";
import { packTar } from "@/lib/recording/formats/tar";
import type { Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import type { Store } from "@/lib/server/store/store";
import { importRecording } from "./import";
import { readFileRange, withSpooled } from "./local-files";
import type { StoreOutcome } from "./store-recording";

const ABANDONED_MS = DAY_MS;

export const spoolOf = (store: Store): string => join(store.dataDir, "incoming");

/** What a crash left behind. */
async function clearAbandoned(store: Store): Promise<void> {
  for (const name of await readdir(spoolOf(store)).catch(() => [])) {
    const path = join(spoolOf(store), name);
    const changedMs = await stat(path).then(({ mtimeMs }) => mtimeMs, Date.now);
    if (Date.now() - changedMs > ABANDONED_MS) await rm(path, { recursive: true, force: true });
  }
}

/** With `members`, the body is the files of a legacy session laid end to end. */
export async function importUpload(
  context: Context,
  body: Chunks,
  { name, members }: { name: string; members: { name: string; size: number }[] },
): Promise<StoreOutcome> {
  await clearAbandoned(context.store);
  return withSpooled(body, spoolOf(context.store), async (path) => {
    if (members.length === 0) return importRecording(context, { name, read: () => readFileRange(path) });
    let end = 0;
    const files = members.map((member) => {
      const start = (end += member.size) - member.size;
      return { ...member, read: () => readFileRange(path, start, member.size) };
    });
    if (end !== (await stat(path)).size)
      throw new ServiceError("invalid", "the members' sizes do not add up to the body's");
    return importRecording(context, { name, read: () => packTar(files) });
  });
}
