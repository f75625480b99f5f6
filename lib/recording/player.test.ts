import { createHash } from "node:crypto";
import fc from "fast-check";
import { PNG } from "pngjs";
import { describe, expect, test, vi } from "vitest";
import { seeded } from "@/lib/testing/seeded";
import { desktopMessage } from "./desktop/message";
import { DEFAULT_SIZE, isPrint, sizeOf } from "./event";
import { PlaybackBuilder } from "./playback-builder";
import { Player } from "./player";
import { delimitedField, varintField } from "./stream/wire";
import { headlessEmulator } from "./terminal/headless";
import { takeSnapshot } from "./terminal/snapshot";
import { findOnScreen, terminalSurface } from "./terminal/surface";
import { fixture, readAll, terminalSession } from "./testing/recordings";
import { patternOf } from "./text-query";

function build(events, kind = "ssh") {
  const durationMs = events.findLast(({ ms }) => ms !== undefined).ms;
  const builder = new PlaybackBuilder({ kind, durationMs });
  for (const event of events) builder.add(event);
  return { ...builder.end(), segments: JSON.parse(JSON.stringify(builder.segments)), durationMs };
}

function playerOf(events) {
  const { manifest, segments, durationMs } = build(events);
  const emulator = headlessEmulator();
  const load = vi.fn(async (index) => segments[index]);
  return {
    emulator,
    load,
    manifest,
    durationMs,
    player: new Player({ segments: manifest.segments, durationMs, load, surface: terminalSurface(emulator) }),
  };
}

/** The plain way: every event from the start, with no segments and no snapshots. */
function screensFromStart(events, moments) {
  const emulator = headlessEmulator();
  const decoder = new TextDecoder();
  emulator.reset(DEFAULT_SIZE);
  let next = 0;
  return new Map(
    moments
      .toSorted((a, b) => a - b)
      .map((ms) => {
        const last = events.findLastIndex((event) => isPrint(event) && event.ms <= ms);
        for (; next <= last; next++) {
          const event = events[next];
          emulator.apply(isPrint(event) ? decoder.decode(event.output, { stream: true }) : (sizeOf(event) ?? ""));
        }
        return [ms, takeSnapshot(emulator)];
      }),
  );
}

const eventsOf = async (name) => (await readAll(fixture(name).source)).events;

/** vim, less and top many times over, cut anywhere and with resizes between, so that snapshots fall inside them. */
async function longFullScreenSession() {
  const { output } = await readAll(fixture("fullscreen").source);
  const whole = Buffer.concat(Array(70).fill(output));
  const steps = Array.from({ length: Math.ceil(whole.length / 997) }, (_, index) =>
    whole.subarray(index * 997, (index + 1) * 997),
  );
  return terminalSession(
    steps.flatMap((step, index) => (index % 300 === 7 ? [{ size: `${90 + (index % 23)}:30` }, step] : [step])),
  );
}

test.each([
  ["a flood", () => eventsOf("multipart")],
  ["full-screen programs", longFullScreenSession],
])(
  "the screen after a seek is the screen after playing from the start: %s",
  async (_, make) => {
    const events = await make();
    const { player, emulator, manifest, durationMs } = playerOf(events);
    const starts = manifest.segments.filter(({ hasSnapshot }) => hasSnapshot).map(({ startMs }) => startMs);
    expect(starts.length).toBeGreaterThan(2);
    const printTimes = events.filter(isPrint).map(({ ms }) => ms);
    const moments = [durationMs, ...starts, ...fc.sample(fc.constantFrom(...printTimes), seeded(15)), 0];
    const expected = screensFromStart(events, moments);
    for (const ms of moments) {
      await player.seek(ms);
      expect(takeSnapshot(emulator), `at ${ms} ms`).toEqual(expected.get(ms));
    }
  },
  120_000,
);

test("a seek loads just the segment that it lands in, and a newer seek wins", async () => {
  const { player, emulator, load, manifest, durationMs } = playerOf(await eventsOf("multipart"));
  await Promise.all([player.seek(1000), player.seek(durationMs)]);
  expect(load.mock.calls).toEqual([[manifest.segments.length - 1]]);
  expect(findOnScreen(emulator, /line=20000/)).toBeDefined();
});

test("a hit that scrolled away within its own millisecond is brought on screen, and playing goes on from there", async () => {
  const flood = Array.from({ length: 200 }, (_, index) => `日本 line ${index}.\r\n`).join("");
  const { player, emulator } = playerOf(terminalSession(["start\r\n", flood, "end"]));
  const pattern = patternOf("LINE 57.");
  await player.seek(100, () => findOnScreen(emulator, pattern) !== undefined);
  expect(findOnScreen(emulator, pattern)).toEqual({ row: 22, column: 5, length: 8 });
  await player.seek(200);
  expect([...emulator.lines()].slice(-2).map(({ text }) => text)).toEqual(["日本 line 199.", "end"]);
});

describe("playing", () => {
  async function tickedTo(settings, ticks) {
    const { player } = playerOf(terminalSession(["a", "b"], { stepMs: 60_000 }));
    await player.seek(0);
    player.set(settings);
    player.play();
    for (const elapsedMs of ticks) {
      player.tick(elapsedMs);
      await new Promise(setImmediate);
    }
    return player.state;
  }

  test("follows the clock at its speed", async () =>
    expect((await tickedTo({ skipIdle: false, speed: 4 }, [100, 100])).ms).toBe(800));
  test("skips idle time", async () => expect((await tickedTo({ skipIdle: true }, [100, 100])).ms).toBe(58_600));
  test("stops at the end", async () =>
    expect(await tickedTo({}, [100, 9000])).toMatchObject({ ms: 60_000, playing: false }));

  test("stops with the reason when a segment cannot be had, and can try again", async () => {
    const { player, load, emulator } = playerOf(terminalSession(["hello"]));
    load.mockRejectedValueOnce(new Error("locked out"));
    await player.seek(0);
    expect(player.state).toMatchObject({ error: "locked out", busy: false });
    await player.seek(0);
    expect([player.state.error, emulator.textOfRows(0, 0)]).toEqual([undefined, "hello"]);
  });
});

test("a thumbnail holds the screen's text as text", () => {
  const { thumbnail } = build(terminalSession(["</text><script>&"]));
  expect(thumbnail).toContain("&#60;/text&#62;&#60;script&#62;&#38;");
});

describe("a desktop", () => {
  const decoded = new Map();

  function pictureOf(changes) {
    const screen = new PNG(changes[0]);
    for (const { png, left, top } of changes.filter(({ type }) => type === "tile")) {
      if (!decoded.has(png)) decoded.set(png, PNG.sync.read(Buffer.from(png, "base64")));
      const tile = decoded.get(png);
      PNG.bitblt(tile, screen, 0, 0, tile.width, tile.height, left, top);
    }
    return createHash("sha256").update(screen.data).digest("hex");
  }

  test("ends on the picture that Teleport's ends on", async () => {
    const { segments, manifest } = build(await eventsOf("desktop"), "desktop");
    expect(pictureOf(segments.flatMap(({ frames }) => frames.map(([, change]) => change)))).toBe(
      fixture("desktop").desktop.finalRgbaSha256,
    );
    expect(manifest.markers.map(({ type }) => type)).toEqual(["person", "note"]);
  });

  test("looks the same after a seek as after playing from the start", async () => {
    const [start, ...rest] = await eventsOf("desktop");
    const updates = rest.filter(({ event }) => event === "desktop.recording");
    const events = [start, updates[0], ...fc.sample(fc.constantFrom(...updates), { ...seeded(), numRuns: 6000 })].map(
      (event, ms) => ({ ...event, ms }),
    );
    const { manifest, segments, durationMs } = build(events, "desktop");
    const sought = manifest.segments.findLast(({ hasSnapshot }) => hasSnapshot).startMs + 3;
    let drawn;
    const surface = { reset: () => (drawn = []), apply: (change) => drawn.push(change) };
    await new Player({ segments: manifest.segments, durationMs, load: async (index) => segments[index], surface }).seek(
      sought,
    );
    const fromStart = segments.flatMap(({ frames }) => frames).flatMap(([ms, change]) => (ms <= sought ? change : []));
    expect(drawn.length).toBeLessThan(fromStart.length / 10);
    expect(pictureOf(drawn)).toBe(pictureOf(fromStart));
  }, 120_000);

  const event = (fields) => ({ ei: 0, event: "desktop.recording", time: "", ms: 0, ...fields });
  const newer = (message) => event({ tdpb_message: Buffer.concat([Buffer.alloc(4), message]).toString("base64") });
  const png = PNG.sync.write(new PNG({ width: 2, height: 2 }));

  test.each([
    [
      newer(delimitedField(2, delimitedField(1, varintField(3, 800), varintField(4, 600)))),
      { type: "size", width: 800, height: 600 },
    ],
    [
      newer(delimitedField(3, delimitedField(1, varintField(2, 64)), delimitedField(2, png))),
      { type: "tile", left: 0, top: 64, png: png.toString("base64") },
    ],
    [newer(delimitedField(7, varintField(1, 5), varintField(2, 6))), { type: "pointer", x: 5, y: 6 }],
    [newer(delimitedField(4, delimitedField(1, "data"))), { type: "rdp" }],
    [event({ message: "HQAAAAA=" }), { type: "rdp" }],
    [event({ message: "GwAA" }), { type: "notice", text: expect.stringContaining("damaged"), failed: true }],
  ])("message %#", (given, expected) => expect(desktopMessage(given)).toEqual(expected));
});
