import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { currentRequest, duringRequest } from "@/lib/server/http/current-request";
import { RenderQueue } from "./render-queue";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** Its pages end when the test says so. */
function heldRenderer() {
  const pages = new Map();
  const render = ({ url }) =>
    new Promise<never>((resolve, reject) => pages.set(url, { resolve, reject, requestId: currentRequest()?.id }));
  const finish = (url) => (pages.get(url).resolve({ status: 200, url }), vi.advanceTimersByTimeAsync(0));
  return { render, idleMs: () => 0, pages, finish, begun: () => [...pages.keys()] };
}

function ask(queue, url, options = {}) {
  return duringRequest({ id: url }, () =>
    queue.render({ url }, { ownThreadOnly: false, isGone: () => false, ...options }),
  );
}

test("pages take their turns in order, each as its own request", async () => {
  const own = heldRenderer();
  const queue = new RenderQueue(own, 2);
  const answers = ["a", "b", "c", "d"].map((url) => ask(queue, url));
  expect([own.begun(), queue.length]).toEqual([["a", "b"], 2]);
  await own.finish("b");
  expect(own.begun()).toEqual(["a", "b", "c"]);
  expect(own.pages.get("c").requestId).toBe("c");
  expect(await answers[1]).toMatchObject({ url: "b" });
});

test("a page that fails gives up its turn", async () => {
  const own = heldRenderer();
  const queue = new RenderQueue(own, 1);
  const [failing] = [ask(queue, "a"), ask(queue, "b")];
  own.pages.get("a").reject(new Error("broken"));
  await expect(failing).rejects.toThrow("broken");
  await vi.advanceTimersByTimeAsync(0);
  expect(own.begun()).toEqual(["a", "b"]);
});

test("a slow page gives up its turn, once", async () => {
  const own = heldRenderer();
  const queue = new RenderQueue(own, 1);
  const [slow] = ["a", "b", "c"].map((url) => ask(queue, url));
  await vi.advanceTimersByTimeAsync(1000);
  expect(own.begun()).toEqual(["a", "b"]);
  await own.finish("a");
  expect(await slow).toMatchObject({ url: "a" });
  expect(own.begun()).toEqual(["a", "b"]);
});

test("pages that wait for the store do not keep an idle thread from the next", async () => {
  const own = { ...heldRenderer(), idleMs: () => performance.now() };
  const queue = new RenderQueue(own, 2);
  for (let count = 0; count < 20; count++) void ask(queue, String(count));
  await vi.advanceTimersByTimeAsync(40);
  expect(own.begun()).toHaveLength(20);
});

test("nothing is rendered for a client that has left", async () => {
  const own = heldRenderer();
  const queue = new RenderQueue(own, 1);
  const [, gone] = [ask(queue, "a"), ask(queue, "b", { isGone: () => true }), ask(queue, "c")];
  await own.finish("a");
  expect([await gone, own.begun()]).toEqual([undefined, ["a", "c"]]);
});

test("another thread takes what it may, and a page that it passes over keeps its place", async () => {
  const [own, other] = [heldRenderer(), heldRenderer()];
  const queue = new RenderQueue(own, 1);
  for (const url of ["a", "pinned", "b", "c", "d"]) void ask(queue, url, { ownThreadOnly: url === "pinned" });
  queue.add(other, 1);
  await own.finish("a");
  await other.finish("b");
  expect([own.begun(), other.begun()]).toEqual([
    ["a", "pinned"],
    ["b", "c"],
  ]);

  queue.remove(other);
  await other.finish("c");
  await own.finish("pinned");
  expect([own.begun().at(-1), other.begun().at(-1)]).toEqual(["d", "c"]);
});
