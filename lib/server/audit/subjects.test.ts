import { expect, test } from "vitest";
import { deleteResource } from "@/lib/server/resources/save";
import { contextWithRules, importText, testContext } from "@/lib/server/testing/contexts";
import { subjectsOf } from "./subjects";

test("an event leads to the resources that are or were there, as far as the actor may see them", async () => {
  const context = await testContext();
  const role = { kind: "role", version: "v7", metadata: { name: "temp" } };
  await importText(
    context,
    JSON.stringify([role, { kind: "node", metadata: { name: "71a7" }, spec: { hostname: "db-1" } }]),
  );
  await deleteResource(context, "role", "temp", {});
  const event = { event: "role.deleted", name: "temp", user: "stranger", server_id: "71a7", roles: [7, null] };

  const node = { kind: "node", name: "71a7", title: "db-1", deleted: false };
  expect(await subjectsOf(context, event)).toEqual([
    { kind: "role", name: "temp", title: "temp", deleted: true },
    node,
  ]);
  expect(await subjectsOf(contextWithRules(context, []), event)).not.toContainEqual(
    expect.objectContaining({ kind: "role" }),
  );
});
