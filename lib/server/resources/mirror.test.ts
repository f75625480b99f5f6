import { expect, test, vi } from "vitest";
import { describeOnEachEngine, temporaryLocation } from "@/lib/server/store/testing/stores";
import { contextWithRules, importText, testContext } from "@/lib/server/testing/contexts";
import { allResources, listResources, visibleResources } from "./queries";
import { deleteResource } from "./save";
import { loadAll } from "./stored";

const node = (name, env = "dev") => ({ kind: "node", version: "v2", metadata: { name, labels: { env } } });
const put = (context, ...nodes) => importText(context, JSON.stringify(nodes));
const nodesOf = async (context) => (await visibleResources(context, ["node"])).node;
const envsOf = async (context) =>
  (await nodesOf(context)).map(({ name, value }) => `${name}=${value.metadata.labels.env}`);

describeOnEachEngine((engine) => {
  /** Two processes' worth of connections to one store. */
  async function twoConnections() {
    const location = await temporaryLocation(engine);
    return [await testContext(location), await testContext(location)];
  }

  test("the very next read has what another connection created, changed and deleted", async () => {
    const [reader, writer] = await twoConnections();
    await put(writer, node("b"), node("d"), node("e"));
    expect(await envsOf(reader)).toEqual(["b=dev", "d=dev", "e=dev"]);
    await put(writer, node("c"), node("b", "prod"));
    await deleteResource(writer, "node", "d");
    expect(await envsOf(reader)).toEqual(["b=prod", "c=dev", "e=dev"]);
    expect((await listResources(reader, "node", { search: "env=prod" })).total).toBe(1);
  });

  test("only what has changed is read again", async () => {
    const [reader, writer] = await twoConnections();
    await put(writer, node("a"), node("b"));
    const before = await visibleResources(reader, ["node", "role"]);
    expect(await nodesOf(reader)).toBe(before.node);
    await put(writer, node("a", "prod"));
    const after = await visibleResources(reader, ["node", "role"]);
    expect(after.role).toBe(before.role);
    expect(after.node[1]).toBe(before.node[1]);
  });

  test("a history that was put back, and has grown to the same length again, is noticed", async () => {
    const [reader, writer] = await twoConnections();
    await put(writer, node("a"));
    await put(writer, node("lost"));
    expect(await envsOf(reader)).toEqual(["a=dev", "lost=dev"]);
    const { id } = await writer.store.db.resourceVersion.findFirstOrThrow({ where: { name: "lost" } });
    await put(writer, node("other"));
    await writer.store.write(async ({ db }) => {
      await db.resource.deleteMany({ where: { name: "lost" } });
      await db.resourceVersion.delete({ where: { id } });
      await db.resourceVersion.updateMany({ where: { name: "other" }, data: { id } });
    });
    expect(await envsOf(reader)).toEqual(["a=dev", "other=dev"]);
  });

  test("more changes than are followed one by one all arrive", async () => {
    const [reader, writer] = await twoConnections();
    expect(await nodesOf(reader)).toEqual([]);
    await put(writer, ...Array.from({ length: 2001 }, (_, index) => node(`n${index}`)));
    expect(await nodesOf(reader)).toHaveLength(2001);
  });

  test("a write that lands while it catches up is never seen in part", async () => {
    const [reader, writer] = await twoConnections();
    await put(writer, node("a"), node("b"));
    await nodesOf(reader);
    await put(writer, node("a", "staging"));
    const { findMany } = reader.store.db.resource;
    const resource = { findMany: vi.fn(findMany) };
    resource.findMany.mockImplementationOnce(async (query) => {
      await put(writer, node("a", "prod"), node("b", "prod"));
      return findMany(query);
    });
    reader.store.db = new Proxy(reader.store.db, { get: (db, model) => (model === "resource" ? resource : db[model]) });
    expect(await envsOf(reader)).toEqual(["a=prod", "b=prod"]);
  });

  test("lists are in the order of the database", async () => {
    const context = await testContext(engine);
    await put(context, ...["b", "B", "a-1", "a", "é", "\u{1f600}", "\uff21", "a\u{1f600}"].map((name) => node(name)));
    expect(await allResources(context, "node")).toEqual(await loadAll(context.store, "node"));
  });
});

test("what one person has listed is not shown to another, and cannot be changed for them", async () => {
  const context = await testContext();
  await put(context, node("a"), node("b", "prod"));
  const denying = (where) => contextWithRules(context, [], [{ resources: ["node"], verbs: ["read"], where }]);
  expect(await envsOf(context)).toEqual(["a=dev", "b=prod"]);
  expect(await envsOf(denying('resource.metadata.labels["env"] == "prod"'))).toEqual(["a=dev"]);
  expect(await envsOf(denying(undefined))).toEqual([]);
  const [first] = await nodesOf(context);
  expect(() => (first.value.metadata.labels.env = "prod")).toThrow(TypeError);
  expect(await envsOf(context)).toEqual(["a=dev", "b=prod"]);
});
