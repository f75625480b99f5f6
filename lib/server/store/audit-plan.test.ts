import { expect, test } from "vitest";
import { parseEvent } from "@/lib/audit/event";
import { queryOf } from "@/lib/server/audit/terms";
import { importLog } from "@/lib/server/audit/testing/logs";
import { testContext } from "@/lib/server/testing/contexts";
import { findWithoutLongWalk } from "./audit-plan";
import { describeOnEachEngine } from "./testing/stores";

const MATCHES = [0, 1, 9, 10, 11, 12, 13, 30, 49, 50, 59];

describeOnEachEngine((engine) => {
  test("pages hold every match once and in order, wherever a stretch ends", async () => {
    const context = await testContext(engine);
    await importLog(
      context,
      Array.from({ length: 60 }, (_, ei) => ({
        event: MATCHES.includes(ei) || ei % 2 ? "exec" : "other",
        login: MATCHES.includes(ei) || ei % 2 === 0 ? "deploy" : "root",
        ei,
        time: new Date(Date.UTC(2026, 0, 1, 0, 0, ei >> 1)).toISOString(),
      })),
    );
    const query = queryOf({ type: ["exec"], q: "depl" });
    for (const descending of [false, true]) {
      const expected = descending ? MATCHES.toReversed() : MATCHES;
      for (const stretch of [1, 2, 10, 11, 60, 61]) {
        for (const limit of [1, 2, 3, 11, 12]) {
          let past;
          for (let start = 0; start < expected.length; start += limit) {
            const page = await findWithoutLongWalk(context.store, query, { descending, past, limit }, stretch);
            expect(
              [page.rows.map(({ body }) => parseEvent(body).ei), page.hasMore],
              JSON.stringify({ descending, stretch, limit, start }),
            ).toEqual([expected.slice(start, start + limit), start + limit < expected.length]);
            past = page.rows.at(-1).position;
          }
        }
      }
    }
  });

  test("a page across the end of a stretch keeps to the size of any other, and may be asked to be empty", async () => {
    const context = await testContext(engine);
    await importLog(
      context,
      Array.from({ length: 16 }, (_, ei) => ({
        event: "exec",
        login: "deploy",
        time: new Date(Date.UTC(2026, 0, 1, 0, 0, ei)).toISOString(),
        filler: "x".repeat(1e6),
      })),
    );
    const query = queryOf({ type: ["exec"], q: "depl" });
    const sizeOf = async (limit) => {
      const { rows, hasMore } = await findWithoutLongWalk(context.store, query, { descending: true, limit }, 7);
      return [rows.length, hasMore];
    };
    expect(await sizeOf(100)).toEqual([9, true]);
    expect(await sizeOf(0)).toEqual([0, true]);
  });

  test.runIf(engine === "postgresql")("the log is vacuumed whenever it has grown by a hundredth", async () => {
    const { store } = await testContext(engine);
    expect(
      await store.db.$queryRawUnsafe(`SELECT reloptions::text FROM pg_class WHERE oid = '"AuditEvent"'::regclass`),
    ).toEqual([{ reloptions: "{autovacuum_vacuum_insert_scale_factor=0.01}" }]);
  });

  test.runIf(engine === "postgresql")("the index of failures is on the term that failures have", async () => {
    const { store } = await testContext(engine);
    const [{ indexdef }] = await store.db.$queryRawUnsafe(
      `SELECT indexdef FROM pg_indexes WHERE indexname = 'AuditEvent_failures_idx'`,
    );
    expect(indexdef).toContain(`''${queryOf({ outcome: "failure" }).anyOf[0][0]}''`);
  });
});
