import { describe, expect, test } from "vitest";
import { transcribe, type TranscriptLine } from "./replay";
import { fixture, readAll, terminalSession } from "./testing/recordings";

async function linesOf(events): Promise<TranscriptLine[]> {
  const lines = [];
  for await (const batch of transcribe([events])) lines.push(...batch);
  return lines;
}

const ofFixture = async (name) => linesOf((await readAll(fixture(name).source)).events);
const texts = (lines) => lines.filter(({ entry }) => !entry).map(({ text }) => text);
const commands = (lines) => lines.flatMap(({ command }) => command ?? []);
const screenText = async (steps, options?) => texts(await linesOf(terminalSession(steps, options)));

describe("the text that was on screen", () => {
  test("has corrections applied, and the commands picked out", async () => {
    const lines = await ofFixture("plain");
    expect(texts(lines).slice(0, 2)).toEqual(["alice@web-1:~$ whoami", "alice"]);
    expect(commands(lines)).toEqual([
      "whoami",
      "hostname",
      "cd /srv/shop",
      "ls",
      "cat RELEASE",
      "echo deploy-marker-7731",
      "cat missing.txt",
      "exit",
    ]);
    expect(texts(lines).join()).not.toContain("ecoh");
  });

  test("has commands also from a shell that does not mark its prompt", async () => {
    expect(commands(await ofFixture("kube"))).toEqual(["ls", "cat config/mode", "exit"]);
  });

  test("takes no output for a command just because it looks like a prompt", async () => {
    expect(commands(await linesOf(terminalSession(["# a comment\r\n$ 5 each\r\n"])))).toEqual([]);
  });

  test("has every line of a flood once", async () => {
    const numbers = texts(await ofFixture("multipart")).flatMap((text) => /line=(\d+)$/.exec(text)?.[1] ?? []);
    expect(numbers.map(Number)).toEqual(Array.from({ length: 20_000 }, (_, index) => index + 1));
  });

  test("has no line twice because of a resize", async () => {
    expect(texts(await ofFixture("resize")).filter((text) => text.startsWith("="))).toEqual(
      Array(3).fill("=".repeat(70)),
    );
  });

  test("joins characters and escape codes that were split between prints", async () => {
    const bytes = [...Buffer.from("\x1b[31mgrüß\x1b[0m 日本\r\n")].map((byte) => Uint8Array.of(byte));
    expect(await screenText(bytes)).toEqual(["grüß 日本"]);
  });

  test("joins wrapped rows, even of a line that is longer than the screen", async () => {
    const long = Array.from({ length: 60 }, (_, index) => `word${index}`).join(" ");
    expect(await screenText([`${long}\r\nnext\r\n`], { size: "10:4" })).toEqual([long, "next"]);
    expect(await screenText(["123456789日本\r\n"], { size: "10:4" })).toEqual(["123456789日本"]);
  });

  test("keeps repeated and blank lines, and the last one though it never ended", async () => {
    expect(await screenText(["a\r\na\r\n\r\n", "b"])).toEqual(["a", "a", "", "b"]);
  });

  test("has what a full-screen program drew, once", async () => {
    const draw = (status) => `\x1b[1;1Htitle\x1b[3;5Hpassword=hunter2\x1b[24;1H${status}\x1b[2;1H`;
    expect(await screenText(["$ vim\r\n", `\x1b[?1049h${draw("one")}`, draw("two"), "\x1b[?1049l", "$ "])).toEqual([
      "$ vim",
      "title",
      "    password=hunter2",
      "one",
      "two",
      "$",
    ]);
  });

  test("has what was wiped in the same instant as it was drawn", async () => {
    expect(await screenText(["\x1b[5;1Hgone\x1b[2J\x1b[Hhere"])).toEqual(["gone", "here"]);
  });

  test("times a line by when it was complete, not by when Enter was pressed", async () => {
    const [line] = await linesOf(terminalSession(["$ ", "l", "s", "\x07", "\r\n"]));
    expect(line).toEqual({ ms: 200, text: "$ ls", command: "ls" });
  });
});

test("a prepared statement is shown with its values when it runs", async () => {
  expect(await ofFixture("db")).toContainEqual({
    ms: 42_037,
    text: "UPDATE orders SET status = $1 WHERE id = $2",
    entry: expect.objectContaining({ type: "query", detail: "$1 = refunded, $2 = 10571" }),
  });
});

test("enhanced events are placed on the clock of the output", async () => {
  expect(
    (await ofFixture("enhanced")).flatMap(({ ms, entry }) => (entry ? [[ms, entry.text, entry.failed ?? false]] : [])),
  ).toEqual([
    [548, "/usr/bin/curl -sI https://shop.example.com", false],
    [549, "/home/ubuntu/.curlrc", true],
    [558, "203.0.113.80 port 443", true],
  ]);
});
