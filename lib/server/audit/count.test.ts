import { expect, test, vi } from "vitest";
import { filterSchema } from "@/lib/audit/filter";
import { describeOnEachEngine } from "@/lib/server/store/testing/stores";
import { testContext } from "@/lib/server/testing/contexts";
import { eventHistogram } from "./histogram";
import { importLog } from "./testing/logs";

vi.mock("./limits", async (original) => ({ ...(await original()), MAX_COUNTED: 100 }));

describeOnEachEngine((engine) => {
  test.each(["deploy", "web"])("a histogram of %s that stops counting has only the counted failures", async (q) => {
    const context = await testContext(engine);
    const time = "2026-01-01T00:00:00Z";
    await importLog(
      context,
      Array.from({ length: 150 }, (_, ei) => ({ event: "deploy", ei, time, host: `web${ei}`, success: ei >= 53 })),
    );
    const { counts, failures, capped } = await eventHistogram(context, filterSchema.parse({ q, to: "2026-01-02" }));
    expect([counts.filter(Boolean), failures.filter(Boolean), capped]).toEqual([[100], [3], true]);
  });
});
