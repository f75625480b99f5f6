import { expect, test } from "vitest";
import { testContext } from "@/lib/server/testing/contexts";
import { reserveTokens } from "./usage";

const MODEL = { name: "small", id: "m", maxSessionBytes: 1, inParts: false, dailyBudget: 100 };
const HOUR_MS = 3_600_000;

test("tokens that are only reserved hold a call up, even after a shorter reservation has lapsed", async () => {
  const { store } = await testContext();
  const settle = await reserveTokens(store, MODEL, 60, HOUR_MS);
  await reserveTokens(store, MODEL, 10, 0);
  await expect(reserveTokens(store, MODEL, 60, HOUR_MS)).rejects.toThrow("held by calls under way");
  await settle(5);
  await expect(reserveTokens(store, MODEL, 60, HOUR_MS)).resolves.toBeTypeOf("function");
});

test("what a dead process reserved counts as spent until midnight, at no cost in attempts", async () => {
  const { store } = await testContext();
  await reserveTokens(store, MODEL, 60, 0);
  const error = await reserveTokens(store, MODEL, 60, HOUR_MS).catch((error) => error);
  expect(error).toMatchObject({ message: expect.stringContaining("is spent"), countsAsAttempt: false });
  expect(error.retry.toISOString()).toContain("T00:00:00.000Z");
});

test("a call that no day's budget could hold fails for good", async () => {
  const { store } = await testContext();
  await expect(reserveTokens(store, MODEL, 101, HOUR_MS)).rejects.toMatchObject({ retry: "never" });
});
