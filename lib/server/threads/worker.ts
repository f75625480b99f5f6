// The program of `StoreThread`.
import { parentPort, workerData } from "node:worker_threads";
import { isServiceError } from "@/lib/server/errors";
import { inheritLogging } from "@/lib/server/logging/start";
import { openStore, type StoreLocation } from "@/lib/server/store/open";
import type { Reply, Request } from "./store-thread";
import { runTask } from "./tasks";

inheritLogging();
const port = parentPort!;
const store = await openStore(workerData as StoreLocation);

function describe(error: unknown): Reply {
  if (isServiceError(error)) return { refusal: { code: error.code, message: error.message } };
  return { fault: error instanceof Error ? (error.stack ?? error.message) : String(error) };
}

port.on("message", async (request: Request) => {
  if (request === "close") return store.close().finally(() => port.close());
  port.postMessage(await runTask(store, request.name, request.input as never).then((result) => ({ result }), describe));
});
