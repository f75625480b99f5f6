import { readdirSync, rmSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { collect } from "@/lib/recording/byte-reader";
import { encodePart } from "@/lib/recording/stream/writer";
import {
  EXPECTED,
  fileOf,
  fixture,
  readAll,
  RECORDINGS_DIR,
  SCRAMBLE,
  terminalSession,
} from "@/lib/recording/testing/recordings";
import { describeOnEachEngine } from "@/lib/server/store/testing/stores";
import { testContext } from "@/lib/server/testing/contexts";
import { indexNow } from "./index-job";
import { storeRecording } from "./store-recording";
import { storedFile } from "./stored";
import { addRecording } from "./testing/recordings";

const rowsOf = ({ store }) => store.db.recording.findMany({ orderBy: { id: "asc" } });
const blobsOf = ({ store }) => readdirSync(`${store.dataDir}/recordings`).sort();

describeOnEachEngine((engine) => {
  test("each of Teleport's recordings is stored byte for byte under its id, and a second time changes nothing", async () => {
    const context = await testContext(engine);
    for (const { name, sid } of EXPECTED)
      expect(await addRecording(context, name)).toMatchObject({ sid, status: "new" });
    const rows = await rowsOf(context);
    expect(rows).toMatchObject(
      EXPECTED.map(({ kind, user, events, ptyBytes }) => ({
        state: "ready",
        kind: kind.replace("kube", "k8s"),
        user,
        eventCount: events,
        outputBytes: ptyBytes,
      })),
    );
    for (const [index, { name }] of EXPECTED.entries()) {
      expect((await collect((await storedFile(context.store, rows[index])).read())).equals(fixture(name).bytes)).toBe(
        true,
      );
      expect((await addRecording(context, name)).status).toBe("unchanged");
    }
    expect(await rowsOf(context)).toEqual(rows);
  }, 120_000);

  test("a whole copy takes the place of a cut one, but not the other way round", async () => {
    const context = await testContext(engine);
    const cut = fileOf(fixture("plain").bytes.subarray(0, 2000));
    expect((await addRecording(context, cut)).damage.map(({ code }) => code)).toEqual(["truncated", "no-end"]);
    expect(await addRecording(context, "plain")).toMatchObject({ status: "extended", damage: [] });
    expect(await addRecording(context, cut)).toMatchObject({ status: "unchanged", damage: [] });
    expect(await rowsOf(context)).toMatchObject([{ eventCount: 124, state: "ready" }]);
  });

  test("of two different recordings with one id, only the first is kept, even in a race", async () => {
    const context = await testContext(engine);
    const sessions = [terminalSession(["one"]), terminalSession(["two", "more"])];
    const results = await Promise.allSettled(sessions.map((events) => addRecording(context, events)));
    expect(results.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
    const winner = results.findIndex(({ status }) => status === "fulfilled");
    await expect(addRecording(context, sessions[1 - winner])).rejects.toMatchObject({ code: "already_exists" });
    const { output } = await readAll(await storedFile(context.store, (await rowsOf(context))[0]));
    expect(output.toString()).toBe(["one", "twomore"][winner]);
  });
});

test("a recording whose bytes have gone says so, and importing it again mends it", async () => {
  const context = await testContext();
  const { sid } = await storeRecording(context.store, fixture("plain").source);
  rmSync(`${context.store.dataDir}/recordings/${sid}.tar`);
  await indexNow(context.store, sid);
  expect(await rowsOf(context)).toMatchObject([{ state: "failed", failure: expect.stringContaining(`${sid}.tar`) }]);
  await addRecording(context, "plain");
  expect(await rowsOf(context)).toMatchObject([{ state: "ready", failure: null }]);
});

test("the same events in other parts are the same recording", async () => {
  const context = await testContext();
  await addRecording(context, "padded");
  expect((await addRecording(context, (await readAll(fixture("padded").source)).events)).status).toBe("unchanged");
});

test("a recording in someone else's storage is indexed without being copied", async () => {
  const context = await testContext();
  const { sid, source, file } = fixture("plain");
  await storeRecording(context.store, source, {
    inPlace: { storageUri: pathToFileURL(RECORDINGS_DIR).href, key: file },
  });
  await indexNow(context.store, sid);
  expect(await rowsOf(context)).toMatchObject([{ state: "ready", searchable: true }]);
  expect(blobsOf(context)).toEqual([`${sid}.playback`]);
});

test("an encrypted recording without its key is listed, and says so", async () => {
  const context = await testContext();
  const events = terminalSession(["secret"]);
  await addRecording(context, fileOf(await encodePart(events, { encrypt: SCRAMBLE }), `${events[0].sid}.tar`));
  expect(await rowsOf(context)).toMatchObject([
    { sid: events[0].sid, kind: "unknown", encrypted: true, damage: expect.stringContaining("encrypted") },
  ]);
});

test.each([
  ["an empty file", fileOf(""), /empty/],
  ["an audit log", fileOf('{"ei":0,"event":"session.start","sid":"abc"}\n', "events.log"), /audit import/],
  ["a session id that is a path", terminalSession(["x"], { sid: "../../outside" }), /session id/],
])("%s is refused, and nothing is stored", async (_, what, message) => {
  const context = await testContext();
  await expect(addRecording(context, what)).rejects.toThrow(message);
  expect(await rowsOf(context)).toEqual([]);
});
