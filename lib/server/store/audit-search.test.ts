import { expect, test } from "vitest";
import { insertEvents } from "./audit-insert";
import { lastPositionAt } from "./audit-position";
import { countByBucket, findEvents } from "./audit-search";
import { describeOnEachEngine, temporaryStore } from "./testing/stores";

const row = (n, timeMs) => ({
  timeMs,
  fingerprint: String(n).padStart(30, "0"),
  event: "a",
  user: undefined,
  terms: "word",
  body: `{"n":${n}}`,
});
const WORD = { anyOf: [["word"]], prefixes: [] };

describeOnEachEngine((engine) => {
  test("counting stops at its limit, from the newest back, and says so", async () => {
    const store = await temporaryStore(engine);
    await store.write((tx) =>
      insertEvents(
        tx,
        [0, 10, 20, 21].map((ms) => row(ms, ms)),
      ),
    );
    const buckets = { startMs: 0, widthMs: 10, count: 3 };
    expect(await countByBucket(store, WORD, buckets, 3)).toEqual({
      counts: [0, 1, 2],
      capped: true,
      firstUncounted: 0n,
    });
    expect(await countByBucket(store, WORD, buckets, 4)).toEqual({ counts: [1, 1, 2], capped: false });
  });

  test("a full millisecond spills into the next", async () => {
    const store = await temporaryStore(engine);
    await store.write(async (tx) => {
      await insertEvents(tx, [row(1, 5), row(2, 6)]);
      await tx.db.auditEvent.updateMany({ where: { seq: 1 }, data: { position: lastPositionAt(5) } });
      await insertEvents(tx, [row(3, 5)]);
    });
    const { rows } = await findEvents(store, { anyOf: [], prefixes: [] }, { descending: false, limit: 9 });
    expect(rows.map(({ body }) => JSON.parse(body).n)).toEqual([1, 2, 3]);
  });
});
