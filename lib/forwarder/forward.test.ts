import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runCommand } from "@/lib/cli/testing/run-command";
import { terminalSession } from "@/lib/recording/testing/recordings";
import { revokeCredential } from "@/lib/server/auth/credentials";
import { listForwarders } from "@/lib/server/forwarders/status";
import { locksOn } from "@/lib/server/locks/in-force";
import { addRecording } from "@/lib/server/recordings/testing/recordings";
import { importText } from "@/lib/server/testing/contexts";
import { HANDLER_USER, ROLE_YAML } from "./configure/templates";
import { statePath } from "./state/directory";
import { numbered, scene, until } from "./testing/scene";

const uidsOf = (events: { uid: string }[]) => events.map(({ uid }) => uid);

describe("the audit log", () => {
  test("each event is one request, exactly as it was logged, and any 2xx is success", async () => {
    const { add, run, receiver } = await scene();
    const lines = [
      String.raw`{"event":"exec","uid":"a","time":"2024-05-01T10:00:00Z","id":9007199254740993,"x":[{"y":"}]\"{\\"}],"n":1.50}`,
      '{"event":"exec","uid":"b","time":"2024-05-01T10:00:01Z"}',
    ];
    await add(...lines);
    receiver.answer = ([event]) => (event!.uid === "a" ? 201 : 204);
    await run();
    expect(receiver.requests.map(({ body }) => body)).toEqual(lines);
  });

  test("a collector that asks for a pause gets it, and then the same event", async () => {
    const { add, run, receiver, uids, setAside } = await scene();
    await add(...numbered(3));
    const askedAtMs: number[] = [];
    receiver.answer = () => (askedAtMs.push(performance.now()) === 2 ? 429 : 200);
    await run();
    expect([uids(), setAside()]).toEqual([["e0", "e1", "e2"], []]);
    expect(askedAtMs[2] - askedAtMs[1]).toBeGreaterThan(1000);
  });

  test("history goes in time order, window by window, and late events follow however old they are", async () => {
    const { add, run, uids } = await scene();
    const times = ["2019-12-31T23:59:59.999Z", "2020-01-01T00:00:00Z", "2020-01-01T00:59:59.999Z"];
    times.push("2020-01-01T01:00:00Z", "2023-06-01T00:00:00Z", "9999-01-01T00:00:00Z");
    await add(...times.map((time) => ({ uid: time, time })).reverse());
    await run({ "window-size": "1h", batch: "1" });
    await add({ uid: "late", time: "2010-01-01T00:00:00Z" });
    await run();
    expect(uids()).toEqual([...times.slice(1), "late"]);
  });

  test("without a start time no history is sent, and one cannot be set later", async () => {
    const { add, run, uids } = await scene();
    await add({ uid: "old" });
    await run({ "start-time": "" });
    await add({ uid: "new" });
    await run({ "start-time": "" });
    expect(uids()).toEqual(["new"]);
    await expect(run()).rejects.toThrow("You can not change start time");
  });

  test("a restart in the middle of a page repeats nothing, though the page size and the log have changed", async () => {
    const { add, start, run, receiver, uids } = await scene();
    await add(...numbered(30));
    receiver.answer = () => (receiver.count < 13 ? 200 : 500);
    const { stop } = start();
    await until(() => receiver.refusals > 0);
    await stop();
    await add({ uid: "late", time: "2024-05-01T10:00:00Z" });
    receiver.answer = () => 200;
    await run({ batch: "4" });
    expect(uids()).toEqual([...uidsOf(numbered(30)), "late"]);
  });

  test("a position that a power cut has spoilt falls back on the flushed one", async () => {
    const { add, run, uids, settings } = await scene();
    await add(...numbered(3));
    await run();
    writeFileSync(join(statePath(settings()), "position.json"), "");
    await add({ uid: "new" });
    await run();
    expect(new Set(uids())).toEqual(new Set(["e0", "e1", "e2", "new"]));
  });

  test("skip-event-types wins over types", async () => {
    const { add, run, uids } = await scene();
    await add({ uid: "a" }, { uid: "b", event: "scp" }, { uid: "c", event: "port" });
    await run({ types: "exec,scp", "skip-event-types": "exec" });
    expect(uids()).toEqual(["b"]);
  });

  test("batches are arrays, bounded in number and in bytes", async () => {
    const { add, run, receiver, uids } = await scene();
    const events = numbered(40).map((event, n) => ({ ...event, text: "é".repeat(n < 20 ? 0 : 200) }));
    await add(...events);
    await run({ "fluentd-batch": "10", "fluentd-batch-bytes": "1024" });
    expect(uids()).toEqual(uidsOf(events));
    expect(receiver.requests.map((each) => each.events.length)).toEqual([10, 10, ...Array(10).fill(2)]);
  });

  test("a dry run prints, and neither sends nor moves the position", async () => {
    const { add, run, printed, uids } = await scene();
    await add({ uid: "a" });
    await run({ "dry-run": "true" });
    expect([printed.length, uids()]).toEqual([1, []]);
    await run();
    expect(uids()).toEqual(["a"]);
  });

  test("a second forwarder on the same directory is turned away", async () => {
    const { start, run, hasLogged, at } = await scene();
    const storage = at("long".repeat(40));
    const { stop } = start({ storage });
    await until(() => hasLogged(/^forwarding/));
    await expect(run({ storage })).rejects.toThrow("in use by another forwarder");
    await stop();
    await expect(run({ storage })).resolves.toBeUndefined();
  });
});

describe("refusals", () => {
  test.each([
    ["1", ["e0"]],
    ["1", ["e59"]],
    ["20", ["e3", "e4", "e58", "e59"]],
    ["20", uidsOf(numbered(40))],
  ])("in batches of %s, bad events are set aside and can be sent again (case %#)", async (batch, bad) => {
    const { add, run, receiver, uids, setAside, args, context } = await scene();
    await add(...numbered(60));
    receiver.answer = (events) => (events.some(({ uid }) => bad.includes(uid as string)) ? 400 : 200);
    await run({ "fluentd-batch": batch });
    expect(uids()).toEqual(uidsOf(numbered(60)).filter((uid) => !bad.includes(uid)));
    expect(setAside()).toHaveLength(bad.length);
    expect(await listForwarders(context)).toMatchObject([
      {
        state: "stopped",
        owner: HANDLER_USER,
        waiting: 0,
        report: { set_aside: bad.length, delivered: 60 - bad.length },
      },
    ]);
    expect((await runCommand(["forward", "set-aside", "--json", ...args])).stdout).toContain(`"uid":"${bad[0]}"`);

    expect((await runCommand(["forward", "resend", ...args])).exitCode).toBe(1);
    receiver.answer = () => 200;
    expect((await runCommand(["forward", "resend", ...args])).exitCode).toBe(0);
    expect([uids().length, setAside()]).toEqual([60, []]);
  });

  test("a batch that is too large is split, and only an event that is too large is set aside", async () => {
    const { add, run, receiver, uids, setAside } = await scene();
    await add(...numbered(20).map((event, n) => ({ ...event, text: "x".repeat(n === 5 ? 900_000 : 9000) })));
    receiver.maxBytes = 30_000;
    await run({ "fluentd-batch": "100" });
    expect(uids()).toHaveLength(19);
    expect(setAside()).toMatchObject([{ reason: "HTTP 413" }]);
  });

  test.each([400, 403, 404, 413, 500])("a collector that answers %i to everything is down", async (status) => {
    const { add, start, receiver, uids, setAside, hasLogged } = await scene();
    await add(...numbered(60));
    receiver.answer = () => status;
    const { ended } = start({ "exit-on-last-event": "true", "fluentd-batch": "8" });
    await until(() => hasLogged(/refuses every event|will keep trying/));
    receiver.answer = () => 200;
    await ended;
    expect(uids().sort()).toEqual(uidsOf(numbered(60)).sort());
    expect(setAside()).toEqual([]);
  });

  test("a collector that takes an empty array and no event is down, and holding its events outlasts a restart", async () => {
    const { add, start, run, receiver, uids, setAside, hasLogged } = await scene();
    await add(...numbered(3));
    receiver.answer = (events) => (events.length > 0 ? 400 : 200);
    const { stop } = start();
    await until(() => hasLogged(/refuses every event/));
    await stop();
    receiver.answer = () => 200;
    await run();
    expect([uids(), setAside()]).toEqual([["e0", "e1", "e2"], []]);
  });

  test("a missing client certificate is an outage", async () => {
    const { add, start, setAside, hasLogged, uids } = await scene();
    await add({ uid: "a" });
    const { stop } = start({ "fluentd-cert": "", "fluentd-key": "" });
    await until(() => hasLogged(/cannot send to/));
    await stop();
    expect([uids(), setAside()]).toEqual([[], []]);
  });
});

describe("recordings", () => {
  test.each([
    [undefined, false],
    ["", true],
  ])("with skip-session-types %j they are sent in order, and waited for", async (skipped, hasPrints) => {
    const { add, run, receiver, context, hasLogged } = await scene();
    const { sid } = await addRecording(context, "plain");
    await add(...["absent", "../x", sid].map((each) => ({ event: "session.upload", uid: each, sid: each })));
    await run({ types: "session.upload", "skip-session-types": skipped, concurrency: "1" });
    const events = receiver.events(`/session.${sid}.log`);
    const indexes = events.map(({ ei }) => ei as number);
    expect(events[0]!.event).toBe("session.start");
    expect(events.map(({ event }) => event)).toContain("session.end");
    expect(indexes).toEqual([...new Set(indexes)].sort((a, b) => a - b));
    expect(events.some(({ event, data }) => event === "print" && typeof data === "string")).toBe(hasPrints);
    expect(hasLogged(/gave up on the recording absent/)).toBe(true);
  });

  test("one that was cut off goes on where it was", async () => {
    const { add, start, run, receiver, context } = await scene();
    const { sid } = await addRecording(context, "plain");
    await add({ event: "session.upload", uid: "u", sid });
    const flags = { types: "session.upload", "skip-session-types": "" };
    receiver.answer = ([event]) => (event!.ei === 3 ? 500 : 200);
    const { stop } = start(flags);
    await until(() => receiver.refusals > 0);
    await stop();
    receiver.answer = () => 200;
    await run(flags);
    expect(
      receiver
        .events(`/session.${sid}.log`)
        .map(({ ei }) => ei)
        .slice(0, 5),
    ).toEqual([0, 1, 2, 3, 4]);
  });

  test("one that grows while it is being sent arrives whole", async () => {
    const { add, start, receiver, context, uids } = await scene();
    const events = terminalSession(["one ", "two ", "three"]);
    const { sid } = await addRecording(context, events.slice(0, 2));
    await add({ event: "session.upload", uid: "first", sid });
    receiver.answer = ([event]) => (event!.event === "print" ? 500 : 200);
    start({ types: "session.upload,exec", "skip-session-types": "" });
    await until(() => receiver.refusals > 0);

    await addRecording(context, events);
    await add({ event: "session.upload", uid: "second", sid }, { uid: "later" });
    await until(() => uids().includes("later"));
    receiver.answer = () => 200;
    const indexes = () => receiver.events(`/session.${sid}.log`).map(({ ei }) => ei);
    await until(() => indexes().length >= events.length);
    expect(indexes()).toEqual(events.map(({ ei }) => ei));
  });
});

describe("auto-locking", () => {
  const flags = { types: "user.login", "lock-enabled": "true", "lock-for": "30m" };
  const failure = (user: string, n: number, agoMs = 0) => {
    const time = new Date(Date.now() - agoMs).toISOString();
    return { event: "user.login", success: false, uid: `${user}${n}`, user, login: "root", time };
  };
  const thrice = (user: string, agoMs = 0) => [1, 2, 3].map((n) => failure(user, n, agoMs));

  test("the third failure locks that user alone, also across a restart", async () => {
    const { add, run, context } = await scene();
    await add(failure("ada", 1), failure("bob", 1), failure("ada", 2), ...thrice("past", 3_600_000));
    await add(...thrice(HANDLER_USER), ...thrice("a/b c"), ...thrice(""));
    await run(flags);
    expect(await locksOn(context.store, { user: "ada" })).toEqual([]);
    const third = failure("ada", 3);
    await add(third);
    await run(flags);

    const [lock] = await locksOn(context.store, { user: "ada" });
    expect(lock!.metadata.name).toBe("event-handler-auto-lock-ada");
    expect(lock!.spec.target).toEqual({ user: "ada" });
    expect(Date.parse(lock!.spec.expires!)).toBe(Date.parse(third.time) + 30 * 60_000);
    expect(await locksOn(context.store, { user: "a/b c" })).toHaveLength(1);
    for (const user of ["bob", "past", HANDLER_USER]) expect(await locksOn(context.store, { user })).toEqual([]);

    await add(failure("ada", 4, -1));
    await expect(run(flags)).resolves.toBeUndefined();
  });

  test("a lock that the role may not write holds up no event, and is written once it may", async () => {
    const { add, run, context, uids } = await scene();
    await importText(context, ROLE_YAML.replace("[create, update]", "[list]"));
    await add(...thrice("ada"));
    await expect(run(flags)).rejects.toThrow("needs create and update on lock");
    expect(uids()).toHaveLength(3);
    await importText(context, ROLE_YAML);
    await run(flags);
    expect(await locksOn(context.store, { user: "ada" })).toHaveLength(1);
  });
});

describe("credentials", () => {
  test("a renewed identity file is picked up, and a revoked one stops a start", async () => {
    const { add, start, run, context, token, signIdentity, uids, hasLogged, at } = await scene();
    const { stop } = start({ "teleport-refresh-enabled": "true", "teleport-refresh-interval": "20ms" });
    await until(() => hasLogged(/^forwarding/));
    await revokeCredential(context, token.id);
    await until(() => hasLogged(/was revoked/));
    const revoked = readFileSync(at("identity"));
    await add({ uid: "a" });
    await signIdentity();
    await until(() => uids().length === 1);
    await stop();
    writeFileSync(at("identity"), revoked);
    await expect(run()).rejects.toThrow("the console refuses the forwarder");
  });

  test("mutual TLS to the console needs no token", async () => {
    const { add, run, uids, context } = await scene({ mutualTls: true });
    await add({ uid: "a" });
    await run();
    expect(uids()).toEqual(["a"]);
    expect(await listForwarders(context)).toMatchObject([{ owner: HANDLER_USER }]);
  });

  test("files that cannot work are named, with what to do", async () => {
    const { run, at } = await scene();
    await expect(run({ "teleport-identity": at("client.key") })).rejects.toThrow(
      /Teleport identity.*gatehouse auth sign/,
    );
    await expect(run({ "fluentd-key": at("server.key") })).rejects.toThrow("is encrypted");
    await expect(run({ "fluentd-key": at("ca.key") })).rejects.toThrow("do not work together");
    await expect(run({ "fluentd-ca": at("absent") })).rejects.toThrow("fluentd-ca: cannot read");
  });
});
