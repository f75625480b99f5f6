import { afterEach, expect, test, vi } from "vitest";
import { runCommand } from "@/lib/cli/testing/run-command";
import { importLog } from "@/lib/server/audit/testing/logs";
import { testContext } from "@/lib/server/testing/contexts";

afterEach(() => vi.unstubAllEnvs());

test("it counts what would go, and removes nothing", async () => {
  const context = await testContext();
  const times = [100, 95, 1].map((days) => new Date(Date.now() - days * 86_400_000));
  await importLog(
    context,
    times.map((time) => ({ event: "exec", time })),
  );
  const retention = (...args: string[]) => runCommand(["retention", "--data-dir", context.store.dataDir, ...args]);

  vi.stubEnv("GATEHOUSE_RECORDING_RETENTION", "");
  expect((await retention("--event-retention", "90d")).stdout).toMatch(
    /events +90 days +\S+Z +2 +1\nrecordings +ever +0 +0/,
  );
  vi.stubEnv("GATEHOUSE_EVENT_RETENTION", "1y");
  expect(JSON.parse((await retention("--json")).stdout).events).toMatchObject({
    period_seconds: 31_536_000,
    expired: 0,
    total: 3,
  });
});

test.each([
  ["6m", "6m is minutes; for months write 6mo"],
  ["23h", "The shortest period is 1d"],
  ["90", "such as 90d"],
  ["-5d", "such as 90d"],
])("the period %s is refused as a slip", async (period, message) => {
  expect(await runCommand(["serve", `--recording-retention=${period}`])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining(message),
  });
});
