import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { ProverClient } from "./client";
import type { WorkerMessage } from "./worker/protocol";

class FakeWorker {
  inputs: unknown[] = [];
  terminated = false;
  onmessage!: (event: { data: WorkerMessage }) => void;
  postMessage = ({ input }: { input: unknown }) => this.inputs.push(input);
  terminate = () => (this.terminated = true);
  say = (data: WorkerMessage) => this.onmessage({ data });
}

function setUp() {
  const workers: FakeWorker[] = [];
  const client = new ProverClient(() => workers[workers.push(new FakeWorker()) - 1] as unknown as Worker);
  function ask(input: string) {
    const controller = new AbortController();
    const answer = client
      .request("compare", input as never, { signal: controller.signal })
      .catch((error: Error) => error.message);
    return { answer, cancel: () => controller.abort(new Error("cancelled")) };
  }
  return { workers, ask };
}

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test("a request that is cancelled while the solver loads is never sent, and the loading goes on", async () => {
  const { workers, ask } = setUp();
  const old = ask("old");
  old.cancel();
  ask("new");
  vi.runAllTimers();
  workers[0].say({ type: "ready" });
  expect(await old.answer).toBe("cancelled");
  expect(workers).toMatchObject([{ inputs: ["new"], terminated: false }]);
});

test("a cancelled request that ends soon keeps the worker, and its answer goes to nobody", async () => {
  const { workers, ask } = setUp();
  const old = ask("old");
  workers[0].say({ type: "ready" });
  old.cancel();
  const next = ask("new");
  workers[0].say({ type: "result", value: "for old" });
  vi.runAllTimers();
  workers[0].say({ type: "result", value: "for new" });
  expect([await old.answer, await next.answer, workers.length]).toEqual(["cancelled", "for new", 1]);
});

test("a cancelled request that runs on is ended with its worker, whose late answer is ignored", async () => {
  const { workers, ask } = setUp();
  const old = ask("old");
  workers[0].say({ type: "ready" });
  old.cancel();
  const next = ask("new");
  vi.runAllTimers();
  workers[1].say({ type: "ready" });
  workers[0].say({ type: "result", value: "for old" });
  workers[1].say({ type: "result", value: "for new" });
  expect([workers[0].terminated, await next.answer]).toEqual([true, "for new"]);
});

test("a fault fails its own request only", async () => {
  const { workers, ask } = setUp();
  const [first, second] = [ask("first"), ask("second")];
  workers[0].say({ type: "ready" });
  workers[0].say({ type: "error", message: "out of memory" });
  workers[1].say({ type: "ready" });
  expect([await first.answer, workers[1].inputs]).toEqual(["out of memory", ["second"]]);
  workers[1].say({ type: "result", value: "fine" });
  expect(await second.answer).toBe("fine");
});

test("a solver that cannot load fails what waits for it, and is tried again only when asked", async () => {
  const { workers, ask } = setUp();
  const [first, second] = [ask("first"), ask("second")];
  workers[0].say({ type: "error", message: "offline" });
  expect([await first.answer, await second.answer, workers.length]).toEqual(["offline", "offline", 1]);
  ask("third");
  expect(workers).toHaveLength(2);
});
