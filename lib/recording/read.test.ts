import { gzipSync } from "node:zlib";
import { extract } from "tar-stream";
import { describe, expect, test } from "vitest";
import { collect } from "./byte-reader";
import { packTar } from "./formats/tar";
import { groupFiles, looksLikeRecording } from "./group-files";
import { RENDERERS } from "./render";
import { LEGACY_MEMBERS, LEGACY_OUTPUT, LEGACY_PAIR, LEGACY_SID, tarOf } from "./testing/legacy";
import { fixture, readAll } from "./testing/recordings";

const names = (events) => events.map(({ event }) => event);
const [LOG, BYTES] = Object.keys(LEGACY_PAIR);

describe("asciicast", () => {
  const V2 =
    '{"version":2,"width":90,"height":20,"timestamp":1700000000}\n[0.5,"o","héllo"]\n[0.6,"i","secret"]\n[1,"r","100x30"]\n[1.25,"o","!"]\n';
  const V3 =
    '{"version":3,"term":{"cols":90,"rows":20},"timestamp":1700000000}\n# a comment\n[0.5,"o","héllo"]\n[0.1,"i","secret"]\n[0.4,"r","100x30"]\n[0.25,"o","!"]\n[0,"x","0"]';
  const utf16 = Buffer.from(`\ufeff${V2}`, "utf16le");

  test.each([
    ["version 2", V2],
    ["version 3", V3],
    ["with a mark and CRLF", `\ufeff${V2.replaceAll("\n", "\r\n")}\r\n`],
    ["in UTF-16", utf16],
    ["in big-endian UTF-16", Buffer.from(utf16).swap16()],
    ["gzipped", gzipSync(V2)],
  ])("%s", async (_, content) => {
    const { events, output, damage } = await readAll(content);
    expect(events).toMatchObject([
      { event: "session.start", size: "90:20", time: "2023-11-14T22:13:20.000Z" },
      { event: "print", ms: 500, bytes: 6, offset: 0 },
      { event: "resize", size: "100:30" },
      { event: "print", ms: 1250, offset: 6, ci: 1 },
      { event: "session.end" },
    ]);
    expect([output.toString(), damage]).toEqual(["héllo!", []]);
  });

  test("a line that is cut off is named, and the rest is kept", async () => {
    const { output, damage } = await readAll(V2.slice(0, -5));
    expect(output.toString()).toBe("héllo");
    expect(damage).toEqual([{ code: "corrupt", message: expect.stringContaining("Line 5") }]);
  });

  test("text in a code page is kept, and said to be garbled", async () => {
    const { output, damage } = await readAll(Buffer.from(V2, "latin1"));
    expect([output.toString(), damage[0].message]).toEqual(["h\ufffdllo!", expect.stringContaining("not UTF-8")]);
  });

  test("version 1 is refused with advice", () =>
    expect(readAll('{"version": 1, "stdout": []}')).rejects.toThrow(/convert/));

  test.each(["resize", "utf8-split"])("the export of %s reads back with the same text and sizes", async (name) => {
    const original = await readAll(fixture(name).source);
    let cast = "";
    for await (const piece of RENDERERS.asciicast([original.events])) cast += piece;
    const copy = await readAll(cast);
    expect(copy.output.toString()).toBe(original.output.toString());
    const sizes = ({ events }) => events.flatMap(({ size }) => size ?? []);
    expect(sizes(copy)).toEqual(sizes(original));
  });
});

describe("legacy recordings", () => {
  test("the two files of 2.3", async () => {
    const { events, output, damage } = await readAll(await tarOf(LEGACY_PAIR));
    expect(events.map(({ ei, event }) => `${ei} ${event}`)).toEqual([
      "0 session.start",
      "1 print",
      "2 resize",
      "3 print",
      "4 session.end",
    ]);
    expect([output.toString(), damage]).toEqual([LEGACY_OUTPUT, []]);
  });

  test("the archive of 4.3, with its files in numeric order and enhanced events woven in", async () => {
    const { events, output, damage } = await readAll(await tarOf(LEGACY_MEMBERS));
    expect(names(events)).toEqual(["session.start", "print", "resize", "session.command", "print", "session.end"]);
    expect([output.toString(), damage]).toEqual([LEGACY_OUTPUT, []]);
  });

  test("lines may begin with a date and a name", async () => {
    const { events } = await readAll('2016-05-02 09:15:00 +0000 UTC,exec,{"user":"alice","command":"a,b"}\n');
    expect(events).toEqual([
      { ei: 0, event: "exec", time: "2016-05-02T09:15:00+00:00", user: "alice", command: "a,b" },
    ]);
  });

  test.each([
    ["output that is cut short", { ...LEGACY_PAIR, [BYTES]: "$ uptime\r\nup" }, "$ uptime\r\nup"],
    ["no output file", { [LOG]: LEGACY_PAIR[LOG] }, ""],
    [
      "events that stop early",
      { ...LEGACY_PAIR, [LOG]: LEGACY_PAIR[LOG].split("\n").slice(0, 2).join("\n") },
      "$ uptime\r\n",
    ],
    [
      "a gzip member without its end",
      { ...LEGACY_MEMBERS, [`${LEGACY_SID}-10.chunks.gz`]: gzipSync(LEGACY_OUTPUT.slice(10)).subarray(0, -8) },
      LEGACY_OUTPUT,
    ],
  ])("%s keeps the rest, and says so", async (_, members, kept) => {
    const { output, damage } = await readAll(await tarOf(members));
    expect(output.toString()).toBe(kept);
    expect(damage).toMatchObject([{ code: "truncated" }]);
  });

  test("an archive that is cut off keeps its events", async () => {
    const archive = await tarOf(LEGACY_PAIR);
    const { events, output, damage } = await readAll(archive.subarray(0, archive.indexOf("3 days")));
    expect([events.length, output.toString()]).toEqual([5, "$ uptime\r\nup "]);
    expect(damage[0].message).toContain("cut off");
  });

  test("the archive that two files are packed into is one that others can unpack", async () => {
    const files = Object.entries(LEGACY_PAIR).map(([name, text]) => ({
      name,
      size: text.length,
      read: () => [Buffer.from(text)],
    }));
    const entries = extract();
    entries.end(await collect(packTar(files)));
    const unpacked = {};
    for await (const entry of entries) unpacked[entry.header.name] = (await collect(entry)).toString();
    expect(unpacked).toEqual(LEGACY_PAIR);
  });

  test("any other archive is refused", async () => {
    await expect(readAll(await tarOf({ "notes.txt": "hello" }))).rejects.toThrow(/no session's events/);
  });
});

test("a gzipped stream is read as the stream", async () => {
  expect((await readAll(gzipSync(fixture("plain").bytes))).events).toHaveLength(124);
});

test("files are grouped into recordings, an upload's parts in numeric order", () => {
  const found = [
    "a.tar",
    "a.checkpoint",
    "._a.tar",
    "log/playbacks/s-0.events.gz",
    "m/s/10.part",
    "m/s/2.part",
    "m/s/3.part.reservation",
    "x.session.log",
    "x.session.bytes",
  ];
  expect(groupFiles(found.filter(looksLikeRecording))).toEqual([
    { name: "a.tar", paths: ["a.tar"], combine: "join" },
    { name: "m/s/", paths: ["m/s/2.part", "m/s/10.part"], combine: "join" },
    { name: "x", paths: ["x.session.bytes", "x.session.log"], combine: "pack" },
  ]);
});
