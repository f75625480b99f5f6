import { expect, test } from "vitest";
import { lineMasker, maskSecrets } from "./mask";

test.each([
  ["export AWS_SECRET_ACCESS_KEY=§", "wJalrXUtnFEMI/K7MDENG"],
  ["id § found", `AKIA${"A".repeat(16)}`],
  ["use §", `ghp_${"a".repeat(36)}`],
  ["use §", `sk-proj-${"a".repeat(30)}`],
  ["got §", "eyJhbGciOiJIUzI1.eyJzdWIiOiIxMjM0.c2ln"],
  ['{"password": §, "user": "a"}', '"two words"'],
  ["PGPASSWORD=§ psql", "hunter2"],
  ["TOKEN=§&&reboot", "hunter2"],
  ["psql postgres://app:§@db/orders", "p@ss"],
  ['curl -H "Authorization: Bearer §" host', "abc.def"],
  ["curl -s -u admin:§ host", "hunter2"],
  ["mysql -u root -p§ orders", "hunter2"],
  ["tool --db-password § --verbose", "hunter2"],
  ["ALTER USER app WITH PASSWORD §;", "'it''s'"],
  ["root:§:19000:0", "$6$salt$abcdefghijklmnopqrstuv"],
])("%s", (line, secret) => {
  expect(maskSecrets(line.replace("§", () => secret))).toBe(line.replace("§", "[masked]"));
});

test.each([
  "cat: /etc/passwd: Permission denied",
  "[sudo] password for alice:",
  "mkdir -p /srv/app",
  "git show 9fceb02d0ae598e95dc970b74767f19372d61af8",
  'TOKEN="x $(cat /etc/shadow)"',
  "secret=`reboot`",
])("%s stays as it is", (line) => expect(maskSecrets(line)).toBe(line));

test("a private key is masked to its end, and a header alone hides no command", () => {
  const header = "-----BEGIN OPENSSH PRIVATE KEY-----";
  const lines = [header, "b3BlbnNzaC1rZXk", "AAAA==", "-----END OPENSSH PRIVATE KEY-----", "done", header, "$ reboot"];
  expect(lines.map(lineMasker())).toEqual(lines.toSpliced(1, 2, "[masked]", "[masked]"));
});

const KEY_LINE = "MIIEvQIBADANBgkqhkiG9w0BAQEFAASCBKcwggSjAgEAAoIBAQC7VJTUt9Us8cKj";

test.each(["> ", "heredoc> ", "     2  ", "-", "id_rsa:", "# "])("a private key is masked behind %j too", (lead) => {
  const lines = ["-----BEGIN PRIVATE KEY-----", KEY_LINE, KEY_LINE, "-----END PRIVATE KEY-----", KEY_LINE];
  const masked = lines.map((line) => lead + line).map(lineMasker());
  expect(masked.map((line) => line.includes(KEY_LINE))).toEqual([false, false, false, false, true]);
});

test.each(["> ", "12:", "id_rsa:"])(
  "behind %j, so are the rows after its headers and its short last row",
  (lead) => {
    const start = ["-----BEGIN RSA PRIVATE KEY-----", "Proc-Type: 4,ENCRYPTED", "DEK-Info: AES-128-CBC,00", ""];
    const lines = [...start, KEY_LINE, "c2hvcnQ=", "-----END RSA PRIVATE KEY-----", "reboot"];
    const masked = lines.toSpliced(4, 2, "[masked]", "[masked]");
    expect(lines.map((line) => lead + line).map(lineMasker())).toEqual(masked.map((line) => lead + line));
  },
);

test("a PGP key is masked past its headers", () => {
  const lines = ["-----BEGIN PGP PRIVATE KEY BLOCK-----", "Version: GnuPG v2", "Comment: ada", KEY_LINE];
  expect(lines.map(lineMasker())).toEqual(lines.with(3, "[masked]"));
});
