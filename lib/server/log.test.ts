import { expect, test, vi } from "vitest";
import { newSecret } from "@/lib/server/auth/secrets";
import { captureLog } from "@/lib/server/logging/testing/capture";
import { log, logFault } from "./log";

const HOSTILE = 'x\n2026-01-01T00:00:00.000Z INFO  forged\r\u001b[2J\u009b31m\u202e\u2028"}\n{"msg":"forged"}';

test("an entry is one line of JSON, from the chosen level up", () => {
  const { entries } = captureLog();
  log.debug("unseen");
  log.info("job done", { type: "index", attempt: 1 });
  expect(entries()).toEqual([
    { level: "info", time: expect.stringMatching(/^\d{4}-.*Z$/), msg: "job done", type: "index", attempt: 1 },
  ]);
});

test("a fault has its code, its stack and its causes, and none of its other properties", () => {
  const { entries, out } = captureLog();
  const cause = Object.assign(new TypeError("inner"), { code: "EIO", headers: { authorization: "hunter2" } });
  logFault(new Error("outer", { cause }));
  expect(entries()[0]).toMatchObject({
    level: "error",
    error: { message: "outer", cause: { type: "TypeError", message: "inner", code: "EIO" } },
  });
  expect(entries()[0].error.stack[0]).toContain("log.test.ts");
  expect(out.text).not.toContain("hunter2");
});

test("whatever is thrown can be logged", () => {
  const { entries } = captureLog();
  const circular = new Error("round");
  circular.cause = circular;
  for (const thrown of [circular, "text", null, Object.create(null), new Error("x".repeat(1e6))]) logFault(thrown);
  expect(entries().map(({ error }) => error.message.length)).toEqual([5, 4, 4, 0, 4001]);
});

test.each(["json", "text"] as const)("in %s, someone's text starts no line and drives no terminal", (format) => {
  const { lines, entries, out } = captureLog({ format });
  log.warn(HOSTILE, { user: HOSTILE, error: new Error(`${HOSTILE}\n    at forged (x.ts:1:1)`) });
  expect(lines().filter((line) => !line.startsWith(" "))).toHaveLength(1);
  expect(lines().filter((line) => line.includes("at forged") && !line.includes("Error"))).toEqual([]);
  expect(out.text.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e\u2028]/u);
  if (format === "json") expect(entries()[0].user).toBe(HOSTILE);
});

test("credentials that a library quotes are hidden", () => {
  vi.stubEnv("GATEHOUSE_INGEST_SECRET", "collector-hunter2");
  const { entries } = captureLog();
  const token = newSecret("gh_");
  logFault(new Error(`postgresql://app:p@ss@db/x /callback?code=1&state=2 Bearer ${"a.b".repeat(9)} ${token}`));
  log.info("/ingest/collector-hunter2/events.log", { reason: "https://idp.test/token?client_secret=hunter2" });
  vi.unstubAllEnvs();
  expect(entries()).toMatchObject([
    { error: { message: "postgresql://[hidden]@db/x /callback?[hidden] Bearer [hidden] gh_[hidden]" } },
    { msg: "/ingest/[hidden]/events.log", reason: "https://idp.test/token?[hidden]" },
  ]);
});

test("lines that nobody reads are dropped, and counted", () => {
  const { entries, out } = captureLog();
  out.writableLength = 2 ** 30;
  log.info("one");
  log.info("two");
  out.writableLength = 0;
  log.info("three");
  expect(entries()).toMatchObject([{ level: "warn", count: 2 }, { msg: "three" }]);
});

test("outside the server only faults are printed", () => {
  const printed = vi.spyOn(console, "error").mockImplementation(() => {});
  log.warn("quiet");
  logFault(new Error("loud"));
  expect(printed.mock.calls).toEqual([[expect.stringMatching(/ERROR fault\n {2}Error: loud\n {4}at /)]]);
  printed.mockRestore();
});
