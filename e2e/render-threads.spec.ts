import { createDatabase, TEST_DATABASE_URL } from "@/lib/server/store/testing/databases";
import { createAccount } from "./support/accounts";
import { crowdAt } from "./support/crowd";
import { ownServers } from "./support/own-servers";
import { expect, test } from "./support/test";

const { start, cleanUps } = ownServers();

const role = (description: string, kinds: string) => `kind: role
version: v7
metadata: {name: reader, description: ${description}}
spec: {allow: {rules: [{resources: [${kinds}], verbs: [list, read]}]}}`;

for (const engine of ["SQLite", "PostgreSQL"]) {
  test(`under load every thread shows the store as it is, and obeys roles and locks at once (${engine})`, async () => {
    test.skip(engine === "PostgreSQL" && !TEST_DATABASE_URL, "there is no PostgreSQL");
    test.slow();
    const database = engine === "PostgreSQL" ? await createDatabase() : undefined;
    if (database) cleanUps.push(database.drop);
    const server = await start(["--render-threads", "1"], { DATABASE_URL: database?.url });
    await server.cli(["create", "-"], role("first-words", "role, event"));
    const crowd = crowdAt(server, await createAccount(server, "ada", ["reader"]));
    await crowd.untilThreadHasStarted();

    for (const { status, headers, text, logged } of await crowd.askBoth("/resources/role")) {
      expect([status, logged.user, headers.get("content-encoding")]).toEqual([200, "ada", "gzip"]);
      expect(headers.get("cross-origin-opener-policy")).toBe("same-origin");
      expect(headers.get("cache-control")).toContain("no-store");
      expect(headers.get("vary")!.match(/accept-encoding/gi)).toHaveLength(1);
      expect(text).toContain(`nonce="${/'nonce-(.+?)'/.exec(headers.get("content-security-policy")!)![1]}"`);
      expect(text).toContain("first-words");
    }
    for (const { text } of await crowd.askBoth("/audit?q=reader")) expect(text).toContain("role.created");

    await server.cli(["create", "-f", "-"], role("second-words", "role"));
    for (const { text } of await crowd.askBoth("/resources/role")) expect(text).toContain("second-words");
    for (const { status } of await crowd.askBoth("/audit")) expect(status).toBe(403);

    await server.cli(["lock", "--user=ada"]);
    for (const { headers, text } of await crowd.askBoth("/resources/role")) {
      expect(headers.get("location")).toBe("/locked?next=%2Fresources%2Frole");
      expect(text).not.toContain("second-words");
    }

    expect(await server.kill("SIGTERM")).toBe(0);
    expect(server.output()).not.toMatch(/"level":"(warn|error)"/);
  });
}

test("a count of threads that is no small number is refused", async () => {
  for (const count of ["-1", "1.5", "17", "all"])
    await expect(start([`--render-threads=${count}`])).rejects.toThrow("Give a whole number from 0 to 16.");
});
