import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { contextWithRules, importText, testContext } from "@/lib/server/testing/contexts";
import { largeJson } from "@/lib/server/web/large-json";
import { loadHandover, PARCELS } from "./handover";

const role = (index) => ({
  kind: "role",
  version: "v7",
  metadata: { name: `r${index}`, description: "x".repeat(400) },
});

async function withRoles(count) {
  const context = await testContext();
  await importText(context, JSON.stringify(Array.from({ length: count }, (_, index) => role(index))));
  return context;
}

test("a few roles come inside the page, and many are left to be fetched", async () => {
  expect((await loadHandover(await withRoles(3), "compare")).data.stored.map(({ name }) => name)).toContain("r2");
  expect(await loadHandover(await withRoles(101), "compare")).toEqual({ url: "/workbench/compare" });
});

test("a parcel is shared only between people who may see and edit the same", async () => {
  const context = await withRoles(2);
  const kinds = ["role", "role_policy"];
  const proofsFor = (...rules) => PARCELS.proofs(contextWithRules(context, rules));
  const reading = { resources: kinds, verbs: ["list", "read"] };
  const editable = ({ workbench }) => workbench.roles.filter((each) => each.editable).map(({ name }) => name);
  const where = 'resource.metadata.name == "r1"';

  const all = await PARCELS.proofs(context);
  expect(await proofsFor({ resources: kinds, verbs: ["*"] })).toBe(all);
  expect(editable(await proofsFor(reading))).toEqual([]);
  expect(editable(await proofsFor(reading, { resources: kinds, verbs: ["update"], where }))).toEqual(["r1"]);
  expect((await proofsFor({ ...reading, where })).workbench).toMatchObject({ roles: [{ name: "r1" }], partial: true });
  expect((await proofsFor()).workbench).toEqual({ roles: [], policies: [], partial: true });
});

test("a large parcel is compressed for a client that says it takes that, and only then", async () => {
  const parcel = await PARCELS.compare(await withRoles(101));
  const ask = (type) => largeJson(new Request("http://localhost", { headers: { Accept: type } }), parcel);
  const compressed = await ask("application/gzip, application/json");
  expect(compressed.headers.get("content-type")).toBe("application/gzip");
  expect(JSON.parse(gunzipSync(await compressed.arrayBuffer()))).toEqual(parcel);
  expect(await (await ask("*/*")).json()).toEqual(parcel);
});
