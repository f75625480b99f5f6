import { expect, test, vi } from "vitest";
import { SharedRuns } from "./shared-runs";

/** Work whose runs each wait to be settled by hand. */
function gated() {
  const runs = [];
  return { runs, work: vi.fn(() => new Promise((resolve, reject) => runs.push({ resolve, reject }))) };
}

test("those who ask during a run do not get its answer, but share the next", async () => {
  const [shared, { runs, work }] = [new SharedRuns(), gated()];
  const answers = Promise.all([1, 2, 3].map(() => shared.run("count", work)));
  runs[0].resolve("before");
  await expect.poll(() => runs.length).toBe(2);
  const late = shared.run("count", work);
  runs[1].resolve("after");
  expect(await answers).toEqual(["before", "after", "after"]);
  await expect.poll(() => runs.length).toBe(3);
  runs[2].resolve("later still");
  expect(await late).toBe("later still");
});

test("different questions share nothing, and a failure is not handed on", async () => {
  const [shared, { runs, work }] = [new SharedRuns(), gated()];
  const [failing, other, next] = [shared.run("a", work), shared.run("b", work), shared.run("a", work)];
  runs[0].reject(new Error("disk"));
  runs[1].resolve("b");
  await expect(failing).rejects.toThrow("disk");
  await expect.poll(() => runs.length).toBe(3);
  runs[2].resolve("a");
  expect([await next, await other]).toEqual(["a", "b"]);
});

test("a run is dropped only when all who wait for it have left", async () => {
  const [shared, work] = [new SharedRuns(), vi.fn(async () => "answer")];
  const ask = (...signals) => Promise.allSettled(signals.map((signal) => shared.run("count", work, signal)));
  expect((await ask(undefined, AbortSignal.abort(), undefined))[2].value).toBe("answer");
  expect((await ask(undefined, AbortSignal.abort(), AbortSignal.abort()))[2].reason.code).toBe("refused");
  expect(work).toHaveBeenCalledTimes(3);
});
