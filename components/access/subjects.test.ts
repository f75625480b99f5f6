import { expect, test } from "vitest";
import { toPlace } from "@/lib/rbac/matrix/directory";
import { readQuestion } from "./address";
import { Cluster } from "./cluster";
import { subjectsOf } from "./subjects";

const node = (name: string, hostname: string) =>
  toPlace("node", name, { kind: "node", metadata: { name, labels: { env: "dev" } }, spec: { hostname } });
const huge = { allow: { node_labels: { env: `^${"a".repeat(30_000)}$` } } };
const cluster = new Cluster({
  roles: [{ kind: "role", version: "v7", metadata: { name: "huge" }, spec: huge }],
  members: [
    { name: "ann", roles: ["huge"], traits: { team: ["web"] } },
    { name: "bob", roles: [], traits: {} },
  ],
  places: [node("id-1", "web"), node("id-2", "twin"), node("id-3", "twin")],
  restricted: [],
  locks: [],
});
const ask = (params: Record<string, string>) => subjectsOf(cluster, readQuestion(new URLSearchParams(params)));

test("a node is found by ID or hostname, but a shared hostname is never guessed", () => {
  expect(ask({ resource: "node/web" }).place).toBe(ask({ resource: "node/id-1" }).place);
  expect(ask({ resource: "node/twin" })).toMatchObject({
    place: undefined,
    resourceError: expect.stringContaining("Several"),
  });
  expect(cluster.directory.places.map((place) => cluster.addressOf(place))).toEqual([
    "node/web",
    "node/id-2",
    "node/id-3",
  ]);
});

test("a what-if replaces a list, even with an empty one, and a garbled one is ignored", () => {
  const traits = '["dn=cn=ann","dn=b"]';
  expect(ask({ user: "ann", roles: "[]", traits }).member).toEqual({
    name: "ann",
    roles: [],
    traits: { dn: ["cn=ann", "b"] },
  });
  expect(ask({ user: "ann", roles: "[1]", traits: "{" }).member).toEqual(cluster.directory.members[0]);
});

test("unknown names are marked as made up", () => {
  expect(ask({ user: "zed", resource: "db/new" }).madeUp).toEqual({ member: true, place: true });
  expect(ask({ resource: "token/x" }).resourceError).toContain("KIND/NAME");
});

test("a role past the limits leaves its holders undecided, and the others answered", () => {
  expect(cluster.reaching(cluster.directory.places[0]).map(({ cell }) => cell.status)).toEqual(["undecided", "none"]);
});
