import { createHash } from "node:crypto";
import { deflateRawSync, constants, gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { collect } from "@/lib/recording/byte-reader";
import { isUnreadable } from "@/lib/recording/damage";
import { eventToJson } from "@/lib/recording/event-json";
import { EXPECTED, fixture, readAll, SCRAMBLE, terminalSession } from "@/lib/recording/testing/recordings";
import { seeded } from "@/lib/testing/seeded";
import { encodeRecord } from "./encode";
import { framePart } from "./part";
import { delimitedField, varintField } from "./wire";
import { encodePart, encryptStream, writeStream } from "./writer";

const asJson = (events) => events.map((event) => JSON.parse(eventToJson(event)));
const codes = (damage) => damage.map(({ code }) => code);

function partsOf(name) {
  const { bytes, parts } = fixture(name);
  let at = 0;
  return parts.map(({ body, padding }) => bytes.subarray(at, (at += 24 + body + padding)));
}

function record(message) {
  const length = Buffer.alloc(4);
  length.writeUInt32BE(message.length);
  return Buffer.concat([length, message]);
}

describe.each(EXPECTED.map(({ name }) => name))("Teleport's recording %s", (name) => {
  test("gives the events and the output that Teleport reads from it", async () => {
    const { source, json, ptySha256 } = fixture(name);
    const { events, output, damage } = await readAll(source);
    expect(asJson(events)).toEqual(json());
    expect(createHash("sha256").update(output).digest("hex")).toBe(ptySha256);
    expect(damage).toEqual([]);
  });

  test("is the same after being written again", async () => {
    const first = await readAll(fixture(name).source);
    const second = await readAll(await collect(writeStream([first.events])));
    expect(asJson(second.events)).toEqual(asJson(first.events));
    expect(second.output.equals(first.output)).toBe(true);
  });
});

describe("a damaged recording keeps what is readable", () => {
  const plain = fixture("plain").bytes;
  const [one, two, three, ...rest] = partsOf("multipart");
  const withInBody = (extra) => framePart(Buffer.concat([plain.subarray(24), extra]));

  test.each([
    ["twice in a row", [plain, plain], 124, []],
    ["with two parts swapped", [one, three, two, ...rest], 1548, ["gap"]],
    ["cut inside a header", [one, two.subarray(0, 10)], 541, ["truncated"]],
    ["cut inside padding", [fixture("padded").bytes.subarray(0, 5000)], 31, ["truncated"]],
    ["cut inside the gzip trailer", [plain.subarray(0, -3)], 124, ["truncated"]],
    ["followed by text", [plain, Buffer.from("this is not a part of a recording")], 124, ["corrupt"]],
    ["followed by zeros", [plain, Buffer.alloc(100)], 124, ["corrupt"]],
    ["with zeros inside the body", [withInBody(Buffer.alloc(100))], 124, []],
    ["with other bytes inside the body", [withInBody(Buffer.from("left over"))], 124, []],
    ["with a second gzip member inside the body", [withInBody(gzipSync("junk"))], 124, []],
    ["with an empty part", [framePart(Buffer.alloc(0), { minBytes: 99 }), plain], 124, []],
    ["with a wrong checksum", [plain.subarray(0, -8), Buffer.alloc(8)], 124, ["corrupt"]],
  ])("%s", async (_, pieces, count, expected) => {
    const { events, damage } = await readAll(Buffer.concat(pieces));
    expect(events).toHaveLength(count);
    expect(codes(damage)).toEqual(expected);
  });

  test("cut inside a body", async () => {
    const { bytes, json } = fixture("multipart");
    const { events, damage } = await readAll(bytes.subarray(0, 200_000));
    expect(events.length).toBeGreaterThanOrEqual(621);
    expect(asJson(events)).toEqual(json().slice(0, events.length));
    expect(damage).toEqual([
      { code: "truncated", message: expect.stringMatching(/^Part 2, at byte 145242,.*missing/) },
    ]);
  });

  test("with one part spoilt, the later ones are still read", async () => {
    const spoilt = Buffer.from(two).fill(0xff, 24);
    const { events, damage } = await readAll(Buffer.concat([one, spoilt, three, ...rest]));
    expect(events.at(-1).event).toBe("session.end");
    expect(codes(damage)).toEqual(["corrupt", "gap"]);
    expect(damage[1].message).toMatch(/^Events 541 to \d+ are missing/);
  });

  test.each([
    ["", /empty/],
    ["hello", /neither/],
    [Buffer.from([0, 0, 0, 0, 0, 0, 0, 3, 1]), /version 3/],
  ])("what is no recording at all is refused: %j", async (content, message) => {
    await expect(readAll(content)).rejects.toThrow(message);
  });
});

describe("events from a later Teleport", () => {
  const [start, print, end] = terminalSession(["hello"]);
  const meta = delimitedField(1, varintField(1, 1), delimitedField(2, "db.session.mysql.init_db"));
  const around = (message) =>
    framePart(gzipSync(Buffer.concat([encodeRecord(start), record(message), encodeRecord(end)])));

  test("one whose fields are unknown keeps its name", async () => {
    const { events, damage } = await readAll(around(delimitedField(81, meta, delimitedField(9, "?"))));
    expect(events[1]).toMatchObject({ ei: 1, event: "db.session.mysql.init_db" });
    expect(damage).toEqual([]);
  });

  test("one whose number is unknown is skipped, and that is said", async () => {
    const { events, damage } = await readAll(around(delimitedField(900, "anything")));
    expect(events.map(({ ei }) => ei)).toEqual([0, 2]);
    expect(codes(damage)).toEqual(["unsupported"]);
  });

  test("a plain part may have a version 2 header", async () => {
    const part = framePart(gzipSync(encodeRecord({ ...print, ei: 0 })), { encrypted: true });
    part[24] = 0;
    expect((await readAll(part)).output.toString()).toBe("hello");
  });
});

describe("encrypted parts", () => {
  test("are read with the key, among plain ones", async () => {
    const [one, ...rest] = partsOf("multipart");
    const encrypted = await collect(encryptStream(rest, SCRAMBLE));
    const { events, damage } = await readAll(Buffer.concat([one, encrypted]), { decrypt: SCRAMBLE });
    expect(asJson(events)).toEqual(fixture("multipart").json());
    expect(damage).toEqual([]);
  });

  test("are named as missing without it, or with the wrong one", async () => {
    const part = await encodePart(terminalSession(["secret"]), { encrypt: SCRAMBLE });
    expect([...part.subarray(0, 8), part[24]]).toEqual([0, 0, 0, 0, 0, 0, 0, 2, 1]);
    expect(await readAll(part)).toMatchObject({ events: [], damage: [{ code: "encrypted" }] });
    const decrypt = () => Promise.reject(new Error("no key fits"));
    expect((await readAll(part, { decrypt })).damage[0].message).toContain("no key fits");
  });
});

describe("a part that inflates without end is refused", () => {
  async function readEndless(content) {
    const block = deflateRawSync(content, { finishFlush: constants.Z_FULL_FLUSH });
    const header = framePart(gzipSync("").subarray(0, 10));
    header.writeBigUInt64BE(2n ** 62n, 8);
    function* read() {
      for (yield header; ;) yield block;
    }
    return readAll({ name: "bomb", read });
  }
  const [, print] = terminalSession(["y\n".repeat(20_000)]);

  test.each([
    ["of zeros", Buffer.alloc(2 ** 20), "corrupt"],
    ["of one endless event", Buffer.alloc(2 ** 20, 0xff), "corrupt"],
    ["of the same event", Buffer.concat(Array(20).fill(encodeRecord(print))), "oversized"],
  ])("%s", async (_, content, code) => {
    // The reader goes on to the next part after plain corruption, so for those the file has to end somewhere.
    const finite = framePart(gzipSync(Buffer.concat(Array(64).fill(content))));
    const { damage } = await (code === "oversized" ? readEndless(content) : readAll(finite));
    expect(codes(damage).at(-1)).toBe(code);
  });
});

describe("properties", () => {
  const options = seeded(60);
  const word = fc.string({ unit: "grapheme", minLength: 1 });
  const time = fc
    .tuple(
      fc.date({ min: new Date(0), max: new Date("9999-01-01"), noInvalidDate: true }),
      fc.integer({ min: 1, max: 999_999_999 }),
    )
    .map(([date, nanos]) => `${date.toISOString().slice(0, 20)}${String(nanos).padStart(9, "0").replace(/0+$/, "")}Z`);
  const event = fc.oneof(
    fc.record({
      event: fc.constant("print"),
      time,
      ms: fc.maxSafeNat(),
      output: fc.uint8Array({ maxLength: 3000, size: "max" }),
    }),
    fc.record({
      event: fc.constant("session.disk"),
      time,
      path: word,
      return_code: fc.integer(),
      cgroup_id: fc.bigInt({ min: 2n ** 53n, max: 2n ** 64n - 1n }),
      server_labels: fc.dictionary(fc.oneof(word, fc.constant("__proto__")), fc.string(), { minKeys: 1 }),
      user_traits: fc.dictionary(word, fc.array(word), { minKeys: 1 }),
      trusted_device: fc.record({ device_id: word }),
    }),
  );
  const session = fc
    .array(fc.array(event, { minLength: 1, maxLength: 8 }), { minLength: 1, maxLength: 4 })
    .chain((groups) => {
      let ei = 0;
      const parts = groups.map((group) => group.map((fields) => ({ ...fields, ei: ei++ })));
      return fc.record({ parts: fc.constant(parts), minBytes: fc.nat(5000), encrypted: fc.boolean() });
    });
  const write = async ({ parts, minBytes, encrypted }) =>
    Buffer.concat(
      await Promise.all(
        parts.map((events) => encodePart(events, { minBytes, encrypt: encrypted ? SCRAMBLE : undefined })),
      ),
    );
  const read = (bytes) => readAll(bytes, { decrypt: SCRAMBLE });

  test("what is written is read back, however the bytes arrive", () =>
    fc.assert(
      fc.asyncProperty(session, fc.integer({ min: 7, max: 3000 }), async (given, step) => {
        const bytes = await write(given);
        const chunks = Array.from({ length: Math.ceil(bytes.length / step) }, (_, at) =>
          bytes.subarray(at * step, (at + 1) * step),
        );
        const { events, damage } = await read({ name: "", read: () => chunks });
        expect(events).toMatchObject(given.parts.flat());
        expect(damage).toEqual([]);
      }),
      options,
    ));

  test("a file cut anywhere gives a beginning of its events, and says so unless a part ends there", () =>
    fc.assert(
      fc.asyncProperty(session, fc.nat(), async (given, cut) => {
        const bytes = await write(given);
        const length = 8 + (cut % (bytes.length - 8));
        const { events, damage } = await read(bytes.subarray(0, length));
        expect(events).toMatchObject(given.parts.flat().slice(0, events.length));
        const ends = await Promise.all(
          given.parts.map(async (_, count) => (await write({ ...given, parts: given.parts.slice(0, count) })).length),
        );
        expect(codes(damage)).toEqual(ends.includes(length) ? [] : ["truncated"]);
      }),
      options,
    ));

  test("a changed byte alters no event without that being said", () =>
    fc.assert(
      fc.asyncProperty(session, fc.nat(), fc.integer({ min: 1, max: 255 }), async (given, at, flip) => {
        const bytes = await write(given);
        bytes[24 + (at % (bytes.length - 24))] ^= flip;
        const { events, damage } = await read(bytes);
        if (!damage.some(isUnreadable)) expect(events).toMatchObject(given.parts.flat());
      }),
      options,
    ));

  test("any bytes as a record are an event or damage, and never a fault", () =>
    fc.assert(
      fc.asyncProperty(fc.integer({ min: 1, max: 100 }), fc.uint8Array({ max: 60 }), async (number, content) => {
        const { events, damage } = await readAll(framePart(gzipSync(record(delimitedField(number, content)))));
        expect(events.length + damage.length).toBeGreaterThan(0);
      }),
      seeded(300),
    ));
});

test("integers past 2^53 keep every digit in the JSON", () => {
  expect(eventToJson({ ei: 0, event: "session.disk", time: "", cgroup_id: 2n ** 64n - 1n })).toContain(
    ":18446744073709551615}",
  );
});
