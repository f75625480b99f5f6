import { expect, test } from "vitest";
import { contextWithRules, importText, testContext } from "@/lib/server/testing/contexts";
import { loadDirectory } from "./directory";

const CLUSTER = JSON.stringify([
  { kind: "user", metadata: { name: "ann" }, spec: { roles: ["access"], traits: { logins: ["ann"] } } },
  { kind: "user", metadata: { name: "bob" } },
  {
    kind: "node",
    metadata: { name: "id-1", labels: { env: "dev" } },
    spec: { hostname: "web", addr: "10.0.0.1:3022", cmd_labels: { env: { result: "prod" } } },
  },
  { kind: "db", metadata: { name: "carts" }, spec: { protocol: "redis", uri: "carts:6379" } },
]);
const reading = (resources: string[], where?: string) => ({ resources, verbs: ["list", "read"], where });

async function cluster() {
  const context = await testContext();
  await importText(context, CLUSTER);
  return context;
}

test("holds what access depends on, with dynamic labels folded in, and no addresses", async () => {
  const { members, places, restricted } = await loadDirectory(await cluster());
  expect(members[0]).toEqual({ name: "ann", roles: ["access"], traits: { logins: ["ann"] } });
  expect(places).toEqual([
    { kind: "node", title: "web", metadata: { name: "id-1", labels: { env: "prod" } } },
    { kind: "db", title: "carts", metadata: { name: "carts", labels: {} }, spec: { protocol: "redis" } },
  ]);
  expect(restricted).toEqual([]);
});

test("is refused to someone who may not read roles", async () => {
  const context = contextWithRules(await cluster(), [reading(["user"])]);
  await expect(loadDirectory(context)).rejects.toMatchObject({ code: "forbidden" });
});

test("leaves out what the reader's rules hide, and names those kinds", async () => {
  const allow = [reading(["role"]), reading(["user"], 'equals(resource.metadata.name, "bob")')];
  const { members, places, restricted } = await loadDirectory(
    contextWithRules(await cluster(), allow, [reading(["db"])]),
  );
  expect([members.map(({ name }) => name), places.map(({ title }) => title)]).toEqual([["bob"], ["web"]]);
  expect(restricted).toEqual(["user", "db"]);
});
