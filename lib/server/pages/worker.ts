// The program of `RenderThread`.
import { parentPort, threadId, workerData } from "node:worker_threads";
import { duringRequest, type RequestNotes } from "@/lib/server/http/current-request";
import { type Handler, startNext } from "@/lib/server/http/next-app";
import { inheritLogging } from "@/lib/server/logging/start";
import { mirrored } from "@/lib/server/resources/mirror";
import { KIND_HANDLERS } from "@/lib/server/resources/registry";
import { setRuntime } from "@/lib/server/runtime";
import { openStore } from "@/lib/server/store/open";
import type { Store } from "@/lib/server/store/store";
import { Calls } from "@/lib/server/threads/calls";
import { attachRunner } from "@/lib/server/threads/off-thread";
import { compressed } from "./compress";
import { type PageRequest, renderPage } from "./render";
import type { FromThread, ThreadPage, ThreadSettings, ToThread } from "./render-thread";

const POOL_SIZE = 3;

inheritLogging();
const { location, next, ...site } = workerData as ThreadSettings;
const underWay = new Set<Promise<unknown>>();
let store: Store | undefined;
let handle: Handler;

async function start(): Promise<void> {
  store = await openStore({ ...location, poolSize: POOL_SIZE });
  attachRunner(store, { run: (task, input, _signal, shared) => calls.ask({ task, input, shared }) });
  setRuntime({ ...site, store, stopping: store.closing });
  handle = await startNext(next);
  // Or else its first page would wait for this.
  await mirrored(
    store,
    KIND_HANDLERS.map(({ kind }) => kind),
  );
}

async function render(request: PageRequest, id = ""): Promise<ThreadPage> {
  const notes: RequestNotes = { id };
  const page = await duringRequest(notes, () => renderPage(handle, request)).finally(() => (notes.over = true));
  return { ...compressed(page, request.headers), noted: { user: notes.user, thread: threadId } };
}

async function close(): Promise<void> {
  await Promise.allSettled(underWay);
  // Next leaves timers behind. This ends only the thread, once the last pages have been posted.
  await Promise.resolve(store?.close()).finally(() => setImmediate(() => process.exit()));
}

const calls: Calls<FromThread, ToThread> = new Calls(parentPort!, (question) => {
  if (question === "close") return close();
  const work: Promise<unknown> = question === "start" ? start() : render(question.request, question.requestId);
  underWay.add(work);
  return work.finally(() => underWay.delete(work));
});
