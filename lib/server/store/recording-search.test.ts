import { expect, test } from "vitest";
import { findRecordings } from "./recording-search";
import { describeOnEachEngine, temporaryStore } from "./testing/stores";

const rowOf = (session, id) => ({
  ...{ id, sid: `s${id}`, state: "ready", kind: "ssh", user: "", target: "", labels: "", digest: "", damage: "[]" },
  ...{ key: "", encrypted: false, durationMs: 0, outputBytes: 0, eventCount: 0, storedAt: new Date(0) },
  startedAt: new Date(id),
  session: JSON.stringify(session),
});

describeOnEachEngine((engine) => {
  async function storeWith(sessions) {
    const store = await temporaryStore(engine);
    await store.write(({ db }) => db.recording.createMany({ data: sessions.map((each, n) => rowOf(each, n + 1)) }));
    const holders = async (...sessionValues) =>
      (await findRecordings(store, { sessionValues }, { offset: 0, limit: 5000, withSession: false })).flat();
    return { store, holders };
  }

  test("a session is found by any string in it, however that is spelt or nested", async () => {
    const names = ["ada", "Ada", "0", "12", 'a"b', "a\\b", "a\0b", "a", "é", "😀", "\ud800", "a\nb"];
    const deep = Array.from({ length: 1100 }).reduce((inner) => [inner], "ada");
    const { holders } = await storeWith([...names.map((name) => ({ participants: [name, name], n: 0 })), { deep }]);
    for (const [n, name] of names.slice(1).entries()) expect(await holders(name), name).toEqual([n + 2]);
    expect(await holders("ada")).toEqual([13, 1]);
    expect(await holders("12", "é")).toEqual([9, 4]);
    expect(await holders()).toEqual([]);
  });

  test("a session that is replaced or removed is found by what it holds now", async () => {
    const { store, holders } = await storeWith([{ user: "ada" }, { user: "ada" }]);
    await store.write(async ({ db }) => {
      await db.recording.update({ where: { id: 1 }, data: { session: '{"user":"bob"}' } });
      await db.recording.delete({ where: { id: 2 } });
      await db.recording.create({ data: rowOf({ user: "ada", login: "bob" }, 2) });
    });
    expect([await holders("ada"), await holders("bob")]).toEqual([[2], [2, 1]]);
  });

  test("a string that very many sessions hold finds them all", async () => {
    const { holders } = await storeWith(Array.from({ length: 1300 }, (_, n) => ({ user: n % 13 ? "ada" : "bob" })));
    expect(await holders("ada")).toHaveLength(1200);
    expect(await holders("bob")).toHaveLength(100);
  });
});
