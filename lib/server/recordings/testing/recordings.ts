import { collect } from "@/lib/recording/byte-reader";
import type { SessionEvent } from "@/lib/recording/event";
import type { RecordingFile } from "@/lib/recording/read";
import { writeStream } from "@/lib/recording/stream/writer";
import { fileOf, fixture } from "@/lib/recording/testing/recordings";
import type { Context } from "@/lib/server/context";
import { indexNow } from "@/lib/server/recordings/index-job";
import { storeRecording } from "@/lib/server/recordings/store-recording";

/** Stores and indexes a fixture by its name, some events or a file. */
export async function addRecording({ store }: Pick<Context, "store">, what: string | SessionEvent[] | RecordingFile) {
  const file =
    typeof what === "string"
      ? fixture(what).source
      : Array.isArray(what)
        ? fileOf(await collect(writeStream([what])))
        : what;
  const outcome = await storeRecording(store, file);
  await indexNow(store, outcome.sid);
  return outcome;
}
