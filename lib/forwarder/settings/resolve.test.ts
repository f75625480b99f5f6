import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { thirdPartyPath } from "@/lib/testing/fixtures";
import { resolveSettings, type Sources } from "./resolve";
import { readTomlFile } from "./toml-file";

const BASE = `storage = "state"
[teleport]
identity = "identity"
[forward.fluentd]
url = "https://localhost/a"
session-url = "https://localhost/s"
`;

const resolve = (toml: string | Buffer, rest?: Sources) =>
  resolveSettings({ file: readTomlFile("a.toml", Buffer.from(toml)), ...rest });

test("the defaults are the event handler's", () => {
  expect(resolve(BASE).settings).toMatchObject({
    "teleport-addr": "https://localhost:3025",
    "teleport-refresh-enabled": false,
    "teleport-refresh-interval": 60_000,
    "fluentd-batch": 1,
    batch: 20,
    timeout: 5000,
    types: [],
    "skip-session-types": ["print", "desktop.recording"],
    concurrency: 5,
    "window-size": 86_400_000,
    "lock-enabled": false,
    "lock-failed-attempts-count": 3,
    "lock-period": 60_000,
    "lock-for": 0,
  });
});

test("a flag beats the file, which beats the environment", () => {
  const environment = {
    FDFWD_BATCH: "1",
    FDFWD_CONCURRENCY: "1",
    FDFWD_LOCKING_FAILED_ATTEMPTS: "1",
    FDWRD_FLUENTD_CA: "ca",
  };
  expect(resolve(`batch = 2\nconcurrency = 2\n${BASE}`, { flags: { batch: "3" }, environment }).settings).toMatchObject(
    {
      batch: 3,
      concurrency: 2,
      "lock-failed-attempts-count": 1,
      "fluentd-ca": "ca",
    },
  );
});

test("lists, times and nested keys may be written in each of TOML's ways", () => {
  const top =
    'types = ["a", "b,c"]\nskip-session-types = ""\nstart-time = 2030-01-01T01:00:00+01:00\nlock-enabled = false';
  expect(resolve(`${top}\n${BASE}[lock]\nenabled = true`).settings).toMatchObject({
    types: ["a", "b", "c"],
    "skip-session-types": [],
    "start-time": Date.parse("2030-01-01T00:00:00Z"),
    "lock-enabled": true,
  });
});

test("a file saved on Windows gives the same settings", () => {
  const saved = Buffer.from(`\ufeff${BASE.replaceAll("\n", "\r\n")}`, "utf16le");
  expect(resolve(saved)).toEqual(resolve(BASE));
});

test.each([
  ["lock-enabled = true", 7, "error", "write it as lock-enabled above the first [table]"],
  ["[lock]\nfailed-attempts-count = 5", 8, "error", "write it as lock-failed-attempts-count above the first [table]"],
  ['sesion_url = "x"', 7, "error", "write it as session-url under [forward.fluentd]"],
  ['addr = "x"', 7, "error", "write it as addr under [teleport]"],
  ['colour = "blue"', 7, "warning", undefined],
  ['batch = "many"', 7, "error", undefined],
  ["batch = ", 7, "error", undefined],
  ['[lock]\nfor = ""', 8, "error", undefined],
  ["batch =\u00a05", 7, "error", "this line has a no-break or zero-width space; type a plain one"],
])("%j at the end of a file is reported with its line", (text, line, severity, hint) => {
  const { settings, diagnostics } = resolve(BASE + text);
  expect(diagnostics).toMatchObject([{ file: "a.toml", line, severity, ...(hint && { hint }) }]);
  expect(settings === undefined).toBe(severity === "error");
});

test.each([
  [{ "teleport-identity": "" }, "give either"],
  [{ "teleport-ca": "ca" }, "give either"],
  [{ "teleport-identity": "", "teleport-cert": "c", "teleport-key": "k" }, "give either"],
  [{ "fluentd-cert": "c" }, "both fluentd_cert and fluentd_key"],
  [{ storage: "" }, "--storage is required"],
  [{ timeout: "10" }, "--timeout must be a duration"],
])("%j is refused", (flags, message) => {
  expect(resolve(BASE, { flags }).diagnostics).toMatchObject([{ message: expect.stringContaining(message) }]);
});

const examples = thirdPartyPath("forwarder");

describe.skipIf(!examples)("the event handler's own files", () => {
  const read = (name: string) => resolve(readFileSync(join(examples!, `${name}.toml`)));

  test.each([
    ["handler-testdata", { "fluentd-key": "testdata/fake-file", "teleport-refresh-interval": 120_000 }],
    ["handler-generated", { storage: "./storage", "fluentd-ca": "ca.crt", "teleport-identity": "identity" }],
    [
      "handler-helm",
      { "teleport-addr": "https://teleport.example.com:1234", "fluentd-url": "https://fluentd:8888/test.log" },
    ],
    ["handler-auto-lock", { "lock-enabled": true, "lock-failed-attempts-count": 5, "lock-for": 1_800_000 }],
  ])("%s", (name, own) => {
    const settings = { timeout: 10_000, batch: 20, "fluentd-batch": 1, "teleport-refresh-enabled": true, ...own };
    expect(read(name)).toMatchObject({ settings, diagnostics: [] });
  });

  test("the guide's sample fails where its comment begins", () => {
    expect(read("invalid-handler-guide").diagnostics).toMatchObject([{ severity: "error", code: "syntax", line: 10 }]);
  });
});
