import { NextRequest } from "next/server";
import { expect, test, vi } from "vitest";
import { lockOn } from "@/lib/locks/testing/locks";
import { updateAccount } from "@/lib/server/auth/accounts";
import { revokeCredential } from "@/lib/server/auth/credentials";
import { lockFeed } from "@/lib/server/locks/feed";
import { putLocks } from "@/lib/server/locks/testing/stored-locks";
import { setRuntime } from "@/lib/server/runtime";
import { loggedEvents, signedInAs, testContext } from "@/lib/server/testing/contexts";
import { encodeEvent, eventStream, type EventStream } from "./event-stream";
import { route } from "./route";

const MESSAGE = 'lock targeting User:"bob" is in force';

async function consoleWithBob() {
  const host = await testContext();
  const stop = new AbortController();
  setRuntime({ store: host.store, secure: false, stopping: stop.signal });
  const { session } = await signedInAs(host, "bob", ["editor"]);
  const headers = { Cookie: `gatehouse_session=${session.secret}` };
  const call = (handler: Parameters<typeof route>[0], init = {}) =>
    route(handler)(new NextRequest("http://127.0.0.1/", { headers, ...init }), { params: Promise.resolve({}) });
  return { host, stop, session, call, lockBob: () => putLocks(host, lockOn("a", { user: "bob" })) };
}

function endless(cancel?: () => void): ReadableStream<Uint8Array> {
  return new ReadableStream({ start: (stream) => stream.enqueue(Buffer.from("start")), cancel });
}

test("an event stream ends with the lock's message, and the cut is logged", async () => {
  const { host, call, lockBob } = await consoleWithBob();
  const cleanUp = vi.fn();
  const text = (await call(() => eventStream(() => cleanUp))).text();
  await lockBob();
  expect(await text).toBe(`event: refused\ndata: ${JSON.stringify({ code: "locked", message: MESSAGE })}\n\n`);
  expect(cleanUp).toHaveBeenCalledOnce();
  await expect
    .poll(async () => (await loggedEvents(host)).at(-1), { timeout: 20_000 })
    .toMatchObject({ event: "client.disconnect", code: "T3006I", user: "bob", reason: MESSAGE });
});

test("a download breaks off, so that a part cannot pass for the whole", async () => {
  const { call, lockBob } = await consoleWithBob();
  const cancel = vi.fn();
  const response = await call(() => new Response(endless(cancel)));
  await lockBob();
  await expect(response.text()).rejects.toThrow(MESSAGE);
  expect(cancel).toHaveBeenCalledOnce();
});

test("an upload that has stalled is answered with the lock's message", async () => {
  const { call, lockBob } = await consoleWithBob();
  const response = await call(
    async (_context, request) => {
      void lockBob();
      return new Response(await request.text().catch(() => Promise.reject(new Error("the upload broke off"))));
    },
    { method: "POST", body: endless(), duplex: "half" },
  );
  expect([response.status, await response.json()]).toEqual([403, { error: { code: "locked", message: MESSAGE } }]);
});

test("someone who locks themselves is still told that it worked", async () => {
  const { call } = await consoleWithBob();
  const response = await call(
    async (context, { signal }) => {
      await putLocks(context, lockOn("a", { user: "bob" }));
      await vi.waitFor(() => expect(signal.aborted).toBe(true), { timeout: 20_000 });
      return Response.json("stored", { status: 201 });
    },
    { method: "PUT" },
  );
  expect([response.status, await response.json()]).toEqual([201, "stored"]);
});

test("a lock on someone else leaves a stream alone", async () => {
  const { host, call } = await consoleWithBob();
  let stream!: EventStream;
  const text = (await call(() => eventStream((each) => ((stream = each), () => {})))).text();
  await putLocks(host, lockOn("a", { user: "eve", role: "auditor", login: "bob" }));
  await lockFeed(host.store).catchUp();
  stream.send(encodeEvent("still", "here"));
  stream.end();
  expect(await text).toBe('event: still\ndata: "here"\n\n');
});

test("being given a locked role cuts a stream", async () => {
  const { host, call } = await consoleWithBob();
  await putLocks(host, lockOn("a", { role: "auditor" }));
  const text = (await call(() => eventStream(() => () => {}))).text();
  await updateAccount(host, "bob", { roles: ["editor", "auditor"] });
  expect(await text).toContain(String.raw`Role:\"auditor\" is in force`);
});

test("a revoked session's stream is refused", async () => {
  const { host, call, session } = await consoleWithBob();
  const text = (await call(() => eventStream(() => () => {}))).text();
  await revokeCredential(host, session.id);
  expect(await text).toContain('"code":"unauthenticated"');
});

test("an event stream just ends when its reader's roles change, or the server stops", async () => {
  const { host, call, stop } = await consoleWithBob();
  for (const cause of [() => updateAccount(host, "bob", { roles: ["editor", "access"] }), () => stop.abort()]) {
    const text = (await call(() => eventStream(() => () => {}))).text();
    await cause();
    expect(await text).toBe("");
  }
});

test("a reader that falls behind is dropped, and not buffered for without end", async () => {
  const cleanUp = vi.fn();
  const megabyte = encodeEvent("filler", "x".repeat(2 ** 20));
  const response = eventStream((stream) => {
    for (let sent = 0; sent < 10; sent++) stream.send(megabyte);
    return cleanUp;
  });
  await expect(response.text()).rejects.toThrow("fell behind");
  expect(cleanUp).toHaveBeenCalledOnce();
});
