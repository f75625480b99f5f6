/** The limits of docs/limits.md on files: each is refused by name under a cap on memory, and what is inside it works. */
import { mkdtemp, rm, truncate, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test as base } from "@playwright/test";
import { encodeRecord } from "@/lib/recording/stream/encode";
import { framePart } from "@/lib/recording/stream/part";
import { tarOf } from "@/lib/recording/testing/legacy";
import { terminalSession } from "@/lib/recording/testing/recordings";
import { runCapped } from "./support/capped";

const MIB = 2 ** 20;

const test = base.extend<{ folder: string }>({
  folder: async ({}, provide) => {
    const folder = await mkdtemp(join(tmpdir(), "gatehouse-limits-"));
    for (const [name, content] of Object.entries(COMPANIONS)) await writeFile(join(folder, name), content);
    await provide(folder);
    await rm(folder, { recursive: true, force: true });
  },
});

type Content = string | Uint8Array;
/** A file, the exit code for it, and what is printed. */
type Case = [make: () => Content | Promise<Content>, exitCode: number, printed: RegExp];

function limit(name: string, command: string, cases: Case[], caps?: Parameters<typeof runCapped>[2]) {
  test(name, async ({ folder }) => {
    for (const [make, exitCode, printed] of cases) {
      await writeFile(join(folder, "input"), await make());
      const result = await runCapped(command.split(" "), folder, caps);
      expect({ ...result, output: result.output.slice(0, 5000) }).toEqual({
        exitCode,
        output: expect.stringMatching(printed),
      });
    }
  });
}

const nested = (levels: number, [open, close]: Iterable<string> = "[]", inner = "") =>
  open.repeat(levels) + inner + close.repeat(levels);
const many = (count: number, make: (index: number) => string) => Array.from({ length: count }, (_, n) => make(n));
const resource = (kind: string, version: string, spec: object) =>
  JSON.stringify({ kind, version, metadata: { name: "r" }, spec });
const role = (allow: object) => resource("role", "v7", { allow: { logins: ["a"], ...allow } });
const yamlRole = (rest: string) => `kind: role\nversion: v7\nmetadata: {name: r}\n${rest}\n`;
const padded = (start: string, length: number, end: string) => start.padEnd(length - end.length, "a") + end;

const COMPANIONS = {
  "other.yaml": role({ node_labels: { env: "a" } }),
  "claims.json": '{"sub": "ann", "groups": ["devs"]}',
  "connector.yaml": resource("oidc", "v3", {
    issuer_url: "https://idp.test",
    client_id: "a",
    client_secret: "b",
    redirect_url: "https://console.test/v1/webapi/oidc/callback",
    username_claim: "sub",
    claims_to_roles: [{ claim: "groups", value: "devs", roles: ["dev"] }],
  }),
};

test.describe("resources", () => {
  const CREATE = "create -f input";
  const STORED = /role 'r' has been/;
  const LARGE = { heapMb: 512, residentMb: 900 };

  test("a file's size", async ({ folder }) => {
    await writeFile(join(folder, "input"), "");
    await truncate(join(folder, "input"), 4096 * MIB);
    const result = await runCapped(["roles", "lint", "input"], folder);
    expect(result).toEqual({ exitCode: 2, output: expect.stringContaining("larger than 256 MiB") });
  });

  limit("a document's size", CREATE, [
    [() => padded(yamlRole("") + "#", 4 * MIB, "\n"), 0, STORED],
    [() => padded(yamlRole("") + "#", 4 * MIB + 1, "\n"), 2, /larger than 4 MiB/],
    [() => `${"\n".repeat(64 * MIB)}x`, 2, /larger than 4 MiB/],
    [() => `${"\r".repeat(32 * MIB)}x`, 2, /larger than 4 MiB/],
  ]);

  limit("the number of documents", CREATE, [
    [() => "#\n---\n".repeat(1_000_000) + yamlRole(""), 2, /more than 1,000,000 documents/],
    [() => "{}".repeat(16 * MIB), 2, /more than 1,000,000 documents/],
  ]);

  limit("quotes that never close do not take quadratic time", "roles compare input other.yaml", [
    [() => `${'---\n{kind: user, a: \\"}\n'.repeat(100_000)}---\n${COMPANIONS["other.yaml"]}`, 0, /equivalent/],
  ]);

  limit(
    "the values of a resource",
    CREATE,
    [
      [() => role({ logins: many(199_000, (n) => `u${n}`) }), 0, STORED],
      [() => role({ logins: Array(199_000).fill(1) }), 2, /must be a string/],
      [() => role({ logins: Array(2_000_000).fill(1) }), 2, /more than 200,000 values/],
    ],
    LARGE,
  );

  const laughs = (levels: number) =>
    yamlRole(`a0: &a0 lol\n${many(levels, (n) => `a${n + 1}: &a${n + 1} [${Array(10).fill(`*a${n}`)}]`).join("\n")}`);
  limit("YAML aliases", CREATE, [
    [() => laughs(5), 0, STORED],
    [() => laughs(30), 2, /aliases expand to more than 4 MiB/],
    [() => `${laughs(5)}---\n`.repeat(1000), 2, /aliases expand to more than 4 MiB/],
    [() => yamlRole(`a: &a ${"x".repeat(MIB)}\nb: [${Array(100_000).fill("*a")}]`), 2, /aliases expand/],
  ]);

  const TOO_DEEP = /nested more than 64 levels/;
  limit("YAML nesting", CREATE, [
    [() => yamlRole(`extra: ${nested(63)}`), 0, STORED],
    [() => yamlRole(`extra: ${nested(64)}`), 2, TOO_DEEP],
    [() => yamlRole(`extra: ${nested(MIB)}`), 2, TOO_DEEP],
    [() => "- ".repeat(MIB), 2, TOO_DEEP],
    [() => yamlRole(`a0: &a0 []\n${many(5000, (n) => `a${n + 1}: &a${n + 1} [*a${n}]`).join("\n")}`), 2, TOO_DEEP],
  ]);

  limit("JSON nesting", CREATE, [
    [() => role({}).replace("{", `{"extra":${nested(63)},`), 0, STORED],
    [() => role({}).replace("{", `{"extra":${nested(MIB)},`), 2, TOO_DEEP],
  ]);
});

test.describe("expressions and patterns", () => {
  const COMPARE = "roles compare input other.yaml";
  const DECIDED = /narrower|wider|incomparable|equivalent/;
  const TOO_DEEP = /deeper than 100 levels/;
  const brackets = (levels: number, inner: string) => nested(levels, "()", inner);

  const inRoles = {
    "a label expression": (levels: number) => ({ node_labels_expression: brackets(levels, 'labels.env == "b"') }),
    "a template": (levels: number) => ({ node_labels: { env: `{{${brackets(levels, "external.env")}}}` } }),
    "a where": (levels: number) => ({
      rules: [{ resources: ["session"], verbs: ["read"], where: brackets(levels, 'user.metadata.name == "a"') }],
    }),
  };
  for (const [name, allow] of Object.entries(inRoles)) {
    limit(`the depth of ${name}`, COMPARE, [
      [() => role(allow(98)), 0, DECIDED],
      [() => role(allow(40_000)), 3, TOO_DEEP],
    ]);
  }

  const loginRule = (expression: string) => resource("login_rule", "v1", { traits_expression: expression });
  const tenfold = (times: number) => nested(times, ["strings.replaceall(", ', "a", "aaaaaaaaaa")'], '"a"');
  limit("the depth and the values of a login rule", "sso map connector.yaml --claims claims.json --login-rules input", [
    [() => loginRule(brackets(99, "external")), 0, /dev/],
    [() => loginRule(brackets(40_000, "external")), 1, TOO_DEEP],
    [() => loginRule(`external.put("a", ${tenfold(20)})`), 1, /1,?000,?000/],
  ]);

  const policy = (levels: number) =>
    resource("inference_policy", "v1", { kinds: ["ssh"], model: "m", filter: brackets(levels, 'session.user == "a"') });
  const model = resource("inference_model", "v1", { openai: { openai_model_id: "a" } }).replace('"r"', '"m"');
  limit("the depth of an inference filter", "create -f input", [
    [() => model + policy(98), 0, /inference_policy "r" has been/],
    [() => model + policy(40_000), 1, TOO_DEEP],
  ]);

  limit("the length of an expression", COMPARE, [
    [() => role({ node_labels_expression: 'labels.env == "a"'.padEnd(100_000) }), 0, /equivalent/],
    [() => role({ node_labels_expression: "!".repeat(MIB) }), 3, /longer than 100000 characters/],
  ]);

  const selecting = (pattern: string) => () => role({ node_labels: { env: pattern } });
  limit(
    "the size of a pattern",
    COMPARE,
    [
      [selecting(`^${"[a]|".repeat(4999)}a$`), 0, DECIDED],
      [selecting(`^${"a".repeat(MIB)}$`), 3, /over the limit of 20000/],
      [selecting("a*".repeat(MIB / 2)), 3, /over the limit of 20000/],
      [selecting(`^${"a{1000}".repeat(1300)}$`), 3, /more than 100000 steps/],
      [selecting(`^${"a{1000}".repeat(2800)}$`), 3, /more than 100000 steps/],
    ],
    { heapMb: 512, residentMb: 900 },
  );
});

const settings = (rest: string) => `storage = "state"\n${rest}\n`;
const INCOMPLETE = /--fluentd-url is required/;
limit("a forwarder's settings", "forward start --config input", [
  [() => padded(settings(`${"a.".repeat(15)}a = 1`) + "#", MIB, "\n"), 2, INCOMPLETE],
  [() => padded("#", MIB + 1, "\n"), 2, /up to 1 MiB/],
  [() => settings(`a = ${nested(MIB / 4)}`), 2, /nested more than 16 levels/],
  [() => settings(`${"a.".repeat(MIB / 4)}a = 1`), 2, /nested more than 16 levels/],
  [() => `[${"a".repeat(MIB / 4)}]\n${many(50_000, (n) => `k${n} = 1`).join("\n")}`, 2, /up to 1000 keys/],
]);

const claims = (extra: string) => COMPANIONS["claims.json"].replace("{", `{"extra":${extra},`);
limit("claims", "sso map connector.yaml --claims input", [
  [() => claims(nested(31)).padEnd(512 * 1024), 0, /dev/],
  [() => claims(nested(200_000)), 2, /deeper than 32 levels/],
  [() => claims("1").padEnd(512 * 1024 + 1), 2, /larger than 512 KiB/],
]);

/** Members of gzip may be laid end to end, so that a bomb takes no time to make. */
const bomb = (start: string, filler: string, mebibytes: number) =>
  Buffer.concat([gzipSync(start), ...Array(mebibytes).fill(gzipSync(Buffer.alloc(MIB, filler)))]);

const event = (extra: string) => `{"event":"exec","extra":${extra}}\n`;
limit("audit logs", "audit import input", [
  [() => `${padded('{"event":"exec","extra":"', MIB, '"}')}\n${event(nested(63))}`, 0, /added: 2/],
  [() => `${"a".repeat(128 * MIB)}\n${event("1")}`, 1, /input:1: larger than 1 MiB[^]*added: 1/],
  [() => event(nested(400_000, "[]", "9007199254740993")), 2, /nested more than 64 levels/],
  [() => bomb(event("2"), "\0", 60), 0, /added: 1/],
  [() => bomb(event("3"), "\n", 8192), 1, /inflates more than 500 times[^]*added: 1/],
]);

test.describe("recordings", () => {
  const PLAY = "play input --format json";
  const HEADER = '{"version":2}\n';

  limit("a line, and a gzipped file", PLAY, [
    [() => `${HEADER}${padded('[1,"i","', 16 * MIB, '"]')}\n`, 0, /session.end/],
    [() => bomb(HEADER, "a", 8192), 1, /longer than 16 MiB/],
    [() => bomb(HEADER, `${" ".repeat(65_535)}\n`, 8192), 1, /inflates more than 500 times/],
  ]);

  const [start, print] = terminalSession(["a".repeat(60_000)]).map(encodeRecord);
  limit("a part", PLAY, [
    [() => framePart(gzipSync(Buffer.concat([start, ...Array(2000).fill(print)]))), 1, /more than 16 MiB of repeated/],
  ]);

  const archive = (files: number) =>
    tarOf({
      "s.session.log": '{"event":"session.end"}',
      ...Object.fromEntries(many(files - 1, String).map((n) => [n, ""])),
    });
  limit("the files of an archive", PLAY, [
    [() => archive(1000), 0, /session.end/],
    [() => archive(1001), 2, /over 1000 files/],
  ]);
});
