import { expect, test, vi } from "vitest";
import { importLog } from "@/lib/server/audit/testing/logs";
import { describeOnEachEngine } from "@/lib/server/store/testing/stores";
import { testContext } from "@/lib/server/testing/contexts";
import { READS_AT_ONCE, withReadsInPlace } from "./reads-in-place";

const counted = ({ counts }) => counts.reduce((total, each) => total + each, 0);

describeOnEachEngine((engine) => {
  async function setUp() {
    const context = await testContext(engine);
    await importLog(context, [{ event: "exec", time: "2026-01-01T00:00:00Z" }]);
    const thread = { run: vi.fn(async () => "from the thread") };
    return { store: context.store, thread };
  }

  test("a task that writes goes to the thread, and one that reads does so on SQLite alone", async () => {
    const { store, thread } = await setUp();
    const runner = withReadsInPlace(store, thread);
    expect(await runner.run("storeRecords", [])).toBe("from the thread");
    const answer = await runner.run("countMatches", { type: ["exec"] }, undefined, true);
    if (engine === "sqlite") expect(answer).toBe("from the thread");
    else expect(counted(answer)).toBe(1);
  });

  test.runIf(engine === "postgresql")(
    "reads run a few at once, and one cancelled in the queue never does",
    async () => {
      const { store, thread } = await setUp();
      let release;
      const released = new Promise((resolve) => (release = resolve));
      const query = vi.fn((...parts) => released.then(() => store.db.$queryRawUnsafe(...parts)));
      const db = { auditEvent: store.db.auditEvent, $queryRawUnsafe: query };
      const runner = withReadsInPlace({ ...store, db }, thread);
      const count = (signal?) => runner.run("countMatches", { type: ["exec"] }, signal, true);

      const cancel = new AbortController();
      const running = Array.from({ length: READS_AT_ONCE }, () => count());
      const [cancelled, waiting] = [count(cancel.signal), count()];
      await expect.poll(() => query.mock.calls.length).toBe(READS_AT_ONCE);
      cancel.abort();
      release();
      await expect(cancelled).rejects.toThrow("cancelled");
      expect((await Promise.all([...running, waiting])).map(counted)).toEqual(Array(READS_AT_ONCE + 1).fill(1));
    },
  );
});
