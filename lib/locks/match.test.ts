import fc from "fast-check";
import { expect, test } from "vitest";
import { TARGET_FIELDS } from "@/lib/resources/lock";
import { seeded } from "@/lib/testing/seeded";
import { LockIndex } from "./match";
import { lockOn, namesOf } from "./testing/locks";

const HOST = "82f3d203-98fd-421a-8842-a7ea919aa280";

test.each(TARGET_FIELDS)("a lock on %s stops that value and no other", (field) => {
  const index = new LockIndex([lockOn("a", { [field]: "x" })]);
  expect(namesOf(index.find({ [field]: ["other", "x"] }))).toEqual(["a"]);
  expect(index.find({ [field]: "X" })).toEqual([]);
});

test("several fields each lock on their own", () => {
  const index = new LockIndex([lockOn("incident", { user: "mallory", login: "root" })]);
  expect(namesOf(index.find({ user: "mallory", login: "mallory" }))).toEqual(["incident"]);
  expect(namesOf(index.find({ user: "alice", login: "root" }))).toEqual(["incident"]);
  expect(index.find({ user: "root", login: "mallory" })).toEqual([]);
});

test("a star is no wildcard, and an empty field targets nothing", () => {
  const index = new LockIndex([lockOn("a", { user: "*", login: "" })]);
  expect(index.find({ user: "alice", login: "" })).toEqual([]);
  expect(index.find({ user: "*" })).toHaveLength(1);
});

test.each([{ node: HOST }, { server_id: HOST }, { server_id: `${HOST}.example.com` }])(
  "%j is the same host",
  (target) => {
    const index = new LockIndex([lockOn("a", target)]);
    for (const server_id of [HOST, `${HOST}.example.com`]) expect(index.find({ server_id })).toHaveLength(1);
  },
);

test("host names that only share a first label are different hosts", () => {
  expect(new LockIndex([lockOn("a", { server_id: "web.prod" })]).find({ server_id: "web.dev" })).toEqual([]);
});

test.each([
  ["2030-01-01T00:00:00Z", "2029-12-31T23:59:59.999Z", true],
  ["2030-01-01T00:00:00Z", "2030-01-01T00:00:00.000Z", false],
  ["2030-01-01T02:00:00+02:00", "2030-01-01T00:00:00.000Z", false],
  ["2030-01-01T00:00:00.000000001Z", "2030-01-01T00:00:00.000Z", true],
  ["2030-01-01T00:00:00.000000001Z", "2030-01-01T00:00:00.001Z", false],
  ["0001-01-01T00:00:00Z", "2030-01-01T00:00:00.000Z", true],
])("a lock that expires at %s, at %s: in force is %s", (expires, now, inForce) => {
  const bySpec = lockOn("spec", { user: "a" }, { expires });
  const byRecord = { ...lockOn("record", { user: "a" }), metadata: { name: "record", expires } };
  expect(new LockIndex([bySpec, byRecord]).find({ user: "a" }, Date.parse(now))).toHaveLength(inForce ? 2 : 0);
});

test("the lock that lasts longest is reported first", () => {
  const index = new LockIndex([
    lockOn("short", { user: "a" }, { expires: "2030-01-01T00:00:00Z" }),
    lockOn("for-good", { role: "r" }),
    lockOn("long", { user: "a" }, { expires: "2031-01-01T00:00:00Z" }),
  ]);
  expect(namesOf(index.find({ user: "a", roles: ["r"] }, 0))).toEqual(["for-good", "long", "short"]);
});

test("after any puts and deletes, the index finds what a scan finds", () => {
  const word = fc.constantFrom("a", "b", "c");
  const target = fc.record({ user: word, role: word, login: word }, { requiredKeys: [] });
  fc.assert(
    fc.property(fc.array(fc.tuple(word, fc.option(target))), target, (steps, subject) => {
      const index = new LockIndex();
      for (const [name, each] of steps) void (each ? index.put(lockOn(name, each)) : index.delete(name));
      const hits = [...new Map(steps)].filter(([, each]) =>
        Object.entries(each ?? {}).some(([field, value]) => subject[field] === value),
      );
      expect(namesOf(index.find(subject))).toEqual(hits.map(([name]) => name).sort());
    }),
    seeded(),
  );
});
