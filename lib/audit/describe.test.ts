import { expect, test } from "vitest";
import { CLUSTER_LINES } from "@/lib/server/audit/testing/logs";
import { csvRow } from "./csv";
import { describeEvent, sentenceText } from "./describe";

const sentence = (event) => sentenceText(describeEvent(event));

test.each([
  [{ event: "user.login", code: "T1000I", user: "alice", method: "local" }, "alice signed in (local)"],
  [
    { event: "user.login", code: "T1000W", user: "erin", error: "wrong password" },
    "erin failed to sign in: wrong password",
  ],
  [
    { event: "exec", user: "bob", command: "ls {user} [x]", server_hostname: "web-1" },
    "bob ran ls {user} [x] on web-1",
  ],
  [{ event: "role.updated", user: "alice", name: "dev" }, "alice updated the role dev"],
  [{ event: "resource.create", user: "alice", kind: "node", name: "a" }, "alice created the node a"],
  [{ event: "cert.create", identity: { user: "ci" } }, "Credentials were issued for ci"],
  [{ event: "lock.deleted", user: { odd: true } }, "Someone deleted the lock (unknown)"],
  [{ event: "constructor", user: "alice" }, "constructor by alice"],
])("%j", (event, text) => {
  expect(sentence(event)).toBe(text);
});

test("every event of a real cluster has a sentence of its own, with no gap", () => {
  for (const line of CLUSTER_LINES) {
    const parts = describeEvent(JSON.parse(line));
    expect(parts.map(({ field }) => field)).not.toContain("event");
    expect(sentenceText(parts)).not.toMatch(/unknown\)|Someone/);
  }
});

test("CSV quotes what needs it, and no cell can run as a formula", () => {
  const json = JSON.stringify({ event: "user.logout", code: " +1", time: "@x", user: '=HYPERLINK("a",\n1)' });
  const user = `'=HYPERLINK(""a"",\n1)`;
  expect(csvRow(json)).toBe(
    `'@x,user.logout,' +1,"${user}",success,"${user} signed out","${json.replaceAll('"', '""')}"`,
  );
});
