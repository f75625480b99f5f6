import { Command } from "commander";
import { expect, test, vi } from "vitest";
import { DAY_MS } from "@/lib/common/time";
import { startFeeds } from "@/lib/server/feeds/start";
import { retentionJobs } from "@/lib/server/retention/jobs";
import { periodInForce } from "@/lib/server/retention/period";
import { testContext } from "@/lib/server/testing/contexts";
import { runServer } from "./run";

vi.mock("@/lib/server/feeds/start", { spy: true });
vi.mock("@/lib/server/http/serve", () => ({ serveConsole: (_, { prepare }) => prepare() }));

test.each([undefined, 365 * DAY_MS])("feeds begin under this start's period (%s), not the last's", async (periodMs) => {
  const { store } = await testContext();
  await retentionJobs(store, { events: 30 * DAY_MS });
  vi.mocked(startFeeds).mockImplementation(async () => {
    throw { periodMs: await periodInForce(store, "events") };
  });
  const command = new Command().setOptionValue("dataDir", store.dataDir);
  const running = runServer(command, { eventRetention: periodMs } as never, new AbortController().signal);
  await expect(running).rejects.toEqual({ periodMs });
});
