import {
  appendFileSync,
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import type { Engine } from "@/lib/server/store/store";
import { describeOnEachEngine, temporaryStore } from "@/lib/server/store/testing/stores";
import { fixturePath } from "@/lib/testing/fixtures";
import { temporaryFolder } from "@/lib/testing/temporary-folder";
import { LogFollower } from "./log-follower";
import { eventsIn, importedEvents } from "./testing/stores";

const line = (user: string) => `${JSON.stringify({ event: "user.login", time: "2026-01-01T00:00:00Z", user })}\n`;

async function following(engine: Engine = "sqlite") {
  const [store, folder] = [await temporaryStore(engine), temporaryFolder()];
  const follower = new LogFollower(store, folder);
  async function users(by = follower) {
    await by.look();
    return (await eventsIn(store)).map(({ user }) => user).sort();
  }
  function setAside() {
    const kept = join(store.dataDir, "rejected-events");
    if (!readdirSync(store.dataDir).includes("rejected-events")) return "";
    return readdirSync(kept)
      .map((name) => readFileSync(join(kept, name), "utf8"))
      .join("");
  }
  return { store, folder, follower, users, setAside, log: join(folder, "2026-01-01.00:00:00.log") };
}

describeOnEachEngine((engine) => {
  test("following a real cluster's log gives what importing it gives", async () => {
    const { store, folder, follower } = await following(engine);
    cpSync(fixturePath("cluster/audit"), folder, { recursive: true });
    await follower.look();
    const imported = await importedEvents(folder);
    expect(imported.length).toBeGreaterThan(100);
    expect(await eventsIn(store)).toEqual(imported);
  });
});

test("a half-written line waits for its end, even inside a character", async () => {
  const { log, users, setAside } = await following();
  const bytes = Buffer.from(line("zoë"));
  const cut = bytes.indexOf("ë") + 1;
  writeFileSync(log, Buffer.concat([Buffer.from(line("ann")), bytes.subarray(0, cut)]));
  expect(await users()).toEqual(["ann"]);
  appendFileSync(log, bytes.subarray(cut));
  expect(await users()).toEqual(["ann", "zoë"]);
  expect(setAside()).toBe("");
});

test("a whole event needs no line break after it", async () => {
  const { log, users, setAside } = await following();
  writeFileSync(log, line("ann").trim());
  expect(await users()).toEqual(["ann"]);
  appendFileSync(log, `\n${line("bob")}`);
  expect(await users()).toEqual(["ann", "bob"]);
  expect(setAside()).toBe("");
});

test("at midnight the old file's last lines and the new file are both read, and the link is not", async () => {
  const { folder, log, users, follower } = await following();
  const [link, next] = [join(folder, "events.log"), join(folder, "2026-01-02.00:00:00.log")];
  writeFileSync(log, line("ann"));
  symlinkSync(log, link);
  await users();
  appendFileSync(log, line("bob"));
  writeFileSync(next, line("cy"));
  rmSync(link);
  symlinkSync(next, link);
  expect(await users()).toEqual(["ann", "bob", "cy"]);
  expect(await follower.look()).toMatch(/: 2\.$/);
});

test("nothing is lost when a file is renamed, compressed, or truncated and written past its old end", async () => {
  const { log, users } = await following();
  writeFileSync(log, line("ann"));
  await users();
  appendFileSync(log, line("bob"));
  renameSync(log, `${log}.1`);
  writeFileSync(log, line("cyd") + line("dee"));
  expect(await users()).toEqual(["ann", "bob", "cyd", "dee"]);
  writeFileSync(log, line("eve") + line("fay") + line("gus"));
  writeFileSync(`${log}.2.gz`, gzipSync(line("old")));
  expect(await users()).toEqual(["ann", "bob", "cyd", "dee", "eve", "fay", "gus", "old"]);
});

test("a bad line is set aside once, as a restart goes on from where it was", async () => {
  const { store, folder, log, users, setAside } = await following();
  writeFileSync(log, `${line("ann")}{"event":\n${line("bob")}`);
  await users();
  appendFileSync(log, line("cy"));
  expect(await users(new LogFollower(store, folder))).toEqual(["ann", "bob", "cy"]);
  expect(setAside()).toBe('{"event":\n');
});

test("a line longer than any event does not hold up those after it", async () => {
  const { log, users } = await following();
  writeFileSync(log, line("x".repeat(5 * 2 ** 20)) + line("ann"));
  expect(await users()).toEqual(["ann"]);
});

test("a directory that is missing or empty is a failure, until it has a log", async () => {
  const { folder, log, users } = await following();
  rmSync(folder, { recursive: true });
  await expect(users()).rejects.toThrow("no such file");
  mkdirSync(folder);
  await expect(users()).rejects.toThrow("holds no log file");
  writeFileSync(log, line("ann"));
  expect(await users()).toEqual(["ann"]);
});

test("the progress of another machine's file with the same path does not start this one's again", async () => {
  const { store, log, users, setAside } = await following();
  writeFileSync(log, `${line("a")}bad\n`);
  await users();
  await store.write(({ db }) => db.feedFile.updateMany({ data: { offset: 7, version: "theirs" } }));
  appendFileSync(log, line("b"));
  expect([await users(), setAside()]).toEqual([["a", "b"], "bad\n"]);
});
