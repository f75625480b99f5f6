import { expect, test } from "vitest";
import { KINDS } from "@/lib/resources/kinds";
import type { Context } from "@/lib/server/context";
import type { Engine } from "@/lib/server/store/store";
import { describeOnEachEngine } from "@/lib/server/store/testing/stores";
import { contextWithRules, importText, testContext } from "@/lib/server/testing/contexts";
import { resourceHistory } from "./history";
import { countResources, getResource, listResources, type ListOptions } from "./queries";
import { KIND_HANDLERS } from "./registry";
import { nodeYaml } from "./testing/documents";

async function withNodes(engine?: Engine) {
  const context = await testContext(engine);
  const nodes = [
    nodeYaml("id1", "{env: prod, load: 100%}", "web_1"),
    nodeYaml("id2", "{env: dev}", "web-1"),
    nodeYaml("id3", "{env: prod, path: 'C:\\Ünï'}", "Zulu"),
  ];
  await importText(context, nodes.join("---\n"));
  return context;
}

async function titles(context: Context, options?: ListOptions) {
  return (await listResources(context, "node", options)).items.map(({ title }) => title);
}

describeOnEachEngine((engine) => {
  test("lists are sorted by title and paged", async () => {
    const context = await withNodes(engine);
    expect(await titles(context)).toEqual(["Zulu", "web-1", "web_1"]);
    expect(await listResources(context, "nodes", { descending: true, offset: 2, limit: 5 })).toMatchObject({
      items: [{ title: "Zulu" }],
      total: 3,
    });
  });

  test("a search wants every word, in any case, and has no wildcards", async () => {
    const context = await withNodes(engine);
    const expected = { "WEB env=prod": ["web_1"], b_1: ["web_1"], "%": ["web_1"], "c:\\üNÏ": ["Zulu"], "'\0": [] };
    for (const [search, found] of Object.entries(expected)) expect(await titles(context, { search })).toEqual(found);
  });

  test("a name that no resource can have is simply not found", async () => {
    await expect(getResource(await testContext(engine), "role", "a\0")).rejects.toMatchObject({ code: "not_found" });
  });
});

test("a deny with a where hides a resource from lists, counts, reads and history", async () => {
  const where = 'equals(resource.metadata.labels["env"], "prod")';
  const context = contextWithRules(await withNodes(), [], [{ resources: ["node"], verbs: ["read"], where }]);
  expect(await titles(context)).toEqual(["web-1"]);
  expect((await countResources(context)).node).toBe(1);
  await expect(getResource(context, "node", "id1")).rejects.toMatchObject({ code: "forbidden" });
  await expect(resourceHistory(context, "node", "id1")).rejects.toMatchObject({ code: "forbidden" });
});

test("without the right to read a kind, what exists looks like what does not", async () => {
  const context = contextWithRules(await testContext(), []);
  for (const name of ["editor", "missing"]) {
    await expect(getResource(context, "role", name)).rejects.toThrow(
      'access denied to perform action "read" on "role"',
    );
  }
  expect(await countResources(context)).not.toHaveProperty("role");
});

test("every kind that can be read can be stored", () => {
  expect(KIND_HANDLERS.map(({ kind }) => kind).sort()).toEqual(Object.keys(KINDS).sort());
});
