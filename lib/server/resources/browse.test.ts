import { expect, test } from "vitest";
import { contextWithRules, importText, testContext } from "@/lib/server/testing/contexts";
import { recentChanges, searchEveryKind } from "./browse";

const role = (name: string, description = "") => ({ kind: "role", version: "v7", metadata: { name, description } });
const user = (name: string, ...roles: string[]) => ({
  kind: "user",
  version: "v2",
  metadata: { name },
  spec: { roles },
});

async function consoleWith(...resources: object[]) {
  const context = await testContext();
  await importText(context, JSON.stringify(resources));
  return context;
}

test("a search finds the resource of that very name first, however many mention it", async () => {
  const mentions = Array.from({ length: 80 }, (_, index) => role(`a-${index}`, "like prod"));
  const context = await consoleWith(...mentions, role("prod"), user("prod-bot"));
  expect((await searchEveryKind(context, "prod")).slice(0, 3).map(({ name }) => name)).toEqual([
    "prod",
    "prod-bot",
    "a-0",
  ]);
});

test("nothing is told of resources that the actor may not read", async () => {
  const context = await consoleWith(role("ops-open"), role("ops-secret"), user("ops-user", "ops-open"));
  const where = 'equals(resource.metadata.name, "ops-open")';
  const limited = contextWithRules(context, [{ resources: ["role"], verbs: ["list", "read"], where }]);
  expect((await searchEveryKind(limited, "ops")).map(({ name }) => name)).toEqual(["ops-open"]);
  expect((await recentChanges(limited, 10)).map(({ name }) => name)).toEqual(["ops-open"]);
});
