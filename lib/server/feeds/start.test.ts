import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { loadParts } from "@/lib/server/cluster/health";
import { temporaryStore } from "@/lib/server/store/testing/stores";
import { temporaryFolder } from "@/lib/testing/temporary-folder";
import { startFeeds } from "./start";

const PATIENT = { timeout: 30_000 };

test("a source that is away is reported, recovers by itself, and is forgotten once it is not configured", async () => {
  const store = await temporaryStore("sqlite");
  const logDir = join(temporaryFolder(), "log");
  const feeds = await startFeeds(store, { logDir });
  onTestFinished(() => feeds.close());
  const parts = () => loadParts(store);
  await expect.poll(parts, PATIENT).toMatchObject([{ failing: true, lastError: expect.stringContaining(logDir) }]);
  mkdirSync(logDir);
  writeFileSync(join(logDir, "today.log"), '{"event":"user.login"}\n');
  await expect.poll(parts, PATIENT).toMatchObject([{ name: "Audit log", failing: false }]);
  await feeds.close();
  await (await startFeeds(store, {})).close();
  expect(await parts()).toEqual([]);
});

test("a storage that is no URI stops the start", async () => {
  const store = await temporaryStore("sqlite");
  await expect(startFeeds(store, { sessionsUri: "/var/lib/teleport" })).rejects.toThrow("must be a URI");
});
