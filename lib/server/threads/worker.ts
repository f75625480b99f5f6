// The program of `StoreThread`.
import { parentPort, workerData } from "node:worker_threads";
import { inheritLogging } from "@/lib/server/logging/start";
import { openStore, type StoreLocation } from "@/lib/server/store/open";
import type { Store } from "@/lib/server/store/store";
import { replyOf } from "./reply";
import type { Request } from "./store-thread";
import { runTask } from "./tasks";

inheritLogging();
const port = parentPort!;
let store: Store | undefined;

async function answer({ name, input }: Exclude<Request, "close">): Promise<unknown> {
  // Not at the start, so that a store which is away fails a task and not the thread.
  store ??= await openStore(workerData as StoreLocation);
  return runTask(store, name, input as never);
}

port.on("message", async (request: Request) => {
  if (request === "close") return Promise.resolve(store?.close()).finally(() => port.close());
  port.postMessage(await replyOf(answer(request)));
});
