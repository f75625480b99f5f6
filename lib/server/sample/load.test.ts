import { expect, test } from "vitest";
import { readResources } from "@/lib/resources/read";
import { toYamlDocuments } from "@/lib/resources/yaml-writer";
import { allResources, holdsOnlyPresets } from "@/lib/server/resources/queries";
import { contextWithRules, importText, testContext } from "@/lib/server/testing/contexts";
import { sampleCompany } from "./company";
import { loadSampleData, removeSampleData, sampleInUse } from "./load";
import { SAMPLE_COMPARISONS } from "./roles";

test("the sample reads without a warning", () => {
  expect(readResources(toYamlDocuments(sampleCompany().map(({ value }) => value))).diagnostics).toEqual([]);
});

test("loading and removing the sample leaves an empty console", async () => {
  const context = await testContext();
  await loadSampleData(context);
  expect(await sampleInUse(context)).toEqual({ resources: sampleCompany().length, comparisons: SAMPLE_COMPARISONS });
  await removeSampleData(context);
  expect(await holdsOnlyPresets(context)).toBe(true);
});

test("the sample is never mixed into real data", async () => {
  const context = await testContext();
  await importText(context, "{kind: role, version: v7, metadata: {name: real}}");
  await expect(loadSampleData(context)).rejects.toMatchObject({ code: "refused" });
});

test("removing the sample keeps a resource that was replaced", async () => {
  const context = await testContext();
  await loadSampleData(context);
  await importText(context, "{kind: role, version: v7, metadata: {name: dba, description: ours}}");
  await removeSampleData(context);
  const roles = await allResources(context, "role");
  expect(roles.filter(({ preset }) => !preset).map(({ name }) => name)).toEqual(["dba"]);
});

test("someone who may not delete all of the sample removes none of it", async () => {
  const context = await testContext();
  await loadSampleData(context);
  const limited = contextWithRules(context, [{ resources: ["role", "user"], verbs: ["*"] }]);
  await expect(removeSampleData(limited)).rejects.toMatchObject({ code: "forbidden" });
  expect((await sampleInUse(context)).resources).toBe(sampleCompany().length);
});
