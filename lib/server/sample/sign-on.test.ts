import { expect, onTestFinished, test } from "vitest";
import type { Context } from "@/lib/server/context";
import { holdsOnlyPresets } from "@/lib/server/resources/queries";
import { loadConnector, signInOptions } from "@/lib/server/sso/connectors";
import { testContext } from "@/lib/server/testing/contexts";
import { loadSampleData, removeSampleData } from "./load";
import { arrangeSampleSignOn } from "./sign-on";

async function start(context: Context, demo: boolean) {
  const running = await arrangeSampleSignOn(context, { url: "https://console.test", demo });
  if (running) onTestFinished(running.close);
  return running?.issuer;
}

test("the connector follows the provider to its new port, and goes at a start without --demo", async () => {
  const context = await testContext();
  await loadSampleData(context);
  await start(context, true);
  const issuer = await start(context, true);
  expect((await loadConnector(context.store, "sample")).connector.spec.issuer_url).toBe(issuer);
  expect(await start(context, false)).toBeUndefined();
  expect(await signInOptions(context.store)).toEqual([]);
});

test("it goes with the sample data, and does not come to a console that has none", async () => {
  const context = await testContext();
  await loadSampleData(context);
  await start(context, true);
  await removeSampleData(context);
  expect(await start(context, true)).toBeUndefined();
  expect(await holdsOnlyPresets(context)).toBe(true);
});
