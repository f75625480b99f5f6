/**
 * Walks every page, route and server action, as a stranger and as someone whose role denies everything. Each must
 * refuse both, unless testing/exemptions.ts lists it. Layouts play no part: a client can ask for a page without them.
 */
import { NextRequest } from "next/server";
import { expect, test, vi } from "vitest";
import { openApiDocument } from "@/lib/server/api/openapi";
import { importResources } from "@/lib/server/resources/import";
import { setRuntime } from "@/lib/server/runtime";
import { loggedEvents, roleWithRules, signedInAs, testContext } from "@/lib/server/testing/contexts";
import { filesWithInlineActions, findEntryPoints, type EntryPoint } from "./testing/entry-points";
import { FOR_EVERY_ACCOUNT, INPUTS, PUBLIC } from "./testing/exemptions";
import { madeUpInput, madeUpText } from "./testing/made-up-input";

const current = vi.hoisted(() => ({ session: "" }));
vi.mock("next/headers", () => ({
  headers: async () => new Headers(),
  cookies: async () => ({ get: () => ({ value: current.session }), set() {} }),
}));
vi.mock("next/cache", () => ({ refresh() {}, revalidatePath() {} }));
vi.stubEnv("__NEXT_EXPERIMENTAL_AUTH_INTERRUPTS", "true");

const entryPoints = await findEntryPoints();

/** "unauthenticated", "forbidden", or whatever else became of the request. */
async function outcomeOf({ type, path, name, handler }: EntryPoint, input: unknown): Promise<string> {
  const segments = [...path.matchAll(/\[+\.*(\w+)\]+/g)].map(([, key]) => [key, madeUpText(key)]);
  const params = Promise.resolve(Object.fromEntries(segments));
  try {
    if (type === "page") {
      await handler({ params, searchParams: Promise.resolve({}) });
      return "shown";
    }
    if (type === "action") {
      if (!handler.schema) return "not made with action()";
      return (await handler(input ?? madeUpInput(handler.schema))).error?.code ?? "done";
    }
    const body = ["GET", "HEAD"].includes(name) ? undefined : JSON.stringify(input ?? {});
    const headers = { Cookie: `gatehouse_session=${current.session}` };
    const response = await handler(new NextRequest(`http://127.0.0.1${path}`, { method: name, headers, body }), {
      params,
    });
    if (!response.bodyUsed) await response.body?.cancel();
    return { 401: "unauthenticated", 403: "forbidden" }[response.status as number] ?? `status ${response.status}`;
  } catch (error) {
    const { digest = String(error) } = error as { digest?: string };
    return digest.includes(";/sign-in") ? "unauthenticated" : digest.endsWith(";403") ? "forbidden" : digest;
  }
}

async function prepareConsole() {
  const host = await testContext();
  setRuntime({ store: host.store, secure: false, stopping: new AbortController().signal });
  const nothing = roleWithRules("nothing", [], [{ resources: ["*"], verbs: ["*"] }]);
  await importResources(host, [nothing], { overwrite: false });
  const editor = await signedInAs(host, "editor", ["editor"]);
  return { host, sessionId: editor.session.id, powerless: await signedInAs(host, "powerless", ["nothing"]) };
}

async function notRefusedAs(refusal: string, exempt: string[], known: { sessionId: string }) {
  const open: Record<string, string> = {};
  for (const entry of entryPoints.filter(({ label }) => !exempt.includes(label))) {
    const outcome = await outcomeOf(entry, INPUTS[entry.label]?.(known));
    if (outcome !== refusal) open[entry.label] = outcome;
  }
  return open;
}

test.each(["", "gatehouse_session_0123"])("all but the public ones want a sign-in (cookie %j)", async (session) => {
  const known = await prepareConsole();
  current.session = session;
  expect(await notRefusedAs("unauthenticated", PUBLIC, known)).toEqual({});
});

test("all but each person's own want rights, and change nothing without them", async () => {
  const known = await prepareConsole();
  current.session = known.powerless.session.secret;
  const before = await loggedEvents(known.host);
  expect(await notRefusedAs("forbidden", [...PUBLIC, ...FOR_EVERY_ACCOUNT], known)).toEqual({});
  expect(await loggedEvents(known.host)).toEqual(before);
});

test("each exemption names exactly one thing, and no action hides inside a function", () => {
  const matches = (label: string) => entryPoints.filter((entry) => entry.label === label).length;
  expect([...PUBLIC, ...FOR_EVERY_ACCOUNT, ...Object.keys(INPUTS)].filter((label) => matches(label) !== 1)).toEqual([]);
  expect(filesWithInlineActions()).toEqual([]);
});

test("the OpenAPI document describes the routes under /api/v1, and no others", () => {
  const served = entryPoints
    .filter(({ type, path }) => type === "route" && path.startsWith("/api/v1/") && !path.endsWith("openapi.json"))
    .map(({ label }) => label.replace(/\[(\w+)\]/g, "{$1}"));
  const described = Object.entries(openApiDocument().paths).flatMap(([path, item]) =>
    Object.keys(item).flatMap((key) => (key === "parameters" ? [] : `${key.toUpperCase()} ${path}`)),
  );
  expect(described.sort()).toEqual(served.sort());
});
