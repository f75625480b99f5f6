import { expect, test } from "vitest";
import { defaultRenderThreads } from "./thread-count";

test.each([
  [1, 64, 0],
  [2, 64, 1],
  [64, 64, 3],
  [64, 0.5, 0],
  [64, 2, 0],
  [64, 2.5, 1],
  [64, 3, 2],
])("%i cores and %d GB have room for %i further threads", (cores, gigabytes, threads) => {
  expect(defaultRenderThreads(cores, gigabytes * 2 ** 30)).toBe(threads);
});
