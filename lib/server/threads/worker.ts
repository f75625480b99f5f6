// The program of `StoreThread`.
import { parentPort, workerData } from "node:worker_threads";
import { isServiceError } from "@/lib/server/errors";
import { inheritLogging } from "@/lib/server/logging/start";
import { openStore, type StoreLocation } from "@/lib/server/store/open";
import { outageIn } from "@/lib/server/store/outage";
import type { Store } from "@/lib/server/store/store";
import type { Reply, Request } from "./store-thread";
import { runTask } from "./tasks";

inheritLogging();
const port = parentPort!;
let store: Store | undefined;

function describe(error: unknown): Reply {
  const outage = outageIn(error);
  if (outage) return { outage: outage.message };
  if (isServiceError(error)) return { refusal: { code: error.code, message: error.message } };
  return { fault: error instanceof Error ? (error.stack ?? error.message) : String(error) };
}

async function answer({ name, input }: Exclude<Request, "close">): Promise<Reply> {
  // Not at the start, so that a store which is away fails a task and not the thread.
  store ??= await openStore(workerData as StoreLocation);
  return { result: await runTask(store, name, input as never) };
}

port.on("message", async (request: Request) => {
  if (request === "close") return Promise.resolve(store?.close()).finally(() => port.close());
  port.postMessage(await answer(request).catch(describe));
});
