import { expect, onTestFinished, test, vi } from "vitest";
import { loadDirectory } from "@/lib/server/access/directory";
import { importText, testContext } from "@/lib/server/testing/contexts";
import { listLocks } from "./list";

test("a lock passes between the lists with the clock alone, either way", async () => {
  const context = await testContext();
  const expires = "2099-01-01T00:00:00Z";
  await importText(
    context,
    JSON.stringify({
      kind: "lock",
      version: "v2",
      metadata: { name: "l" },
      spec: { target: { user: "ann" }, expires },
    }),
  );
  const clock = vi.spyOn(Date, "now");
  onTestFinished(() => clock.mockRestore());
  async function countsAt(ms) {
    clock.mockReturnValue(Date.parse(expires) + ms);
    const { inForce, expired } = await listLocks(context);
    return [inForce.length, expired.length, (await loadDirectory(context)).locks.length];
  }
  expect(await countsAt(-1)).toEqual([1, 0, 1]);
  expect(await countsAt(0)).toEqual([0, 1, 0]);
  expect(await countsAt(-1)).toEqual([1, 0, 1]);
});
