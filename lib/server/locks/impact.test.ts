import { expect, test } from "vitest";
import { recordEvents } from "@/lib/server/audit/append";
import { contextWithRules, importText, signedInAs, testContext } from "@/lib/server/testing/contexts";
import { previewLocks } from "./impact";

const WEB = "82f3d203-98fd-421a-8842-a7ea919aa280";
const CLUSTER = `
{kind: role, version: v7, metadata: {name: dev}, spec: {allow: {logins: [deploy], node_labels: {env: dev}}}}
---
{kind: role, version: v7, metadata: {name: ops}, spec: {allow: {logins: [root], node_labels: {"*": "*"}}}}
---
{kind: user, metadata: {name: bob}, spec: {roles: [dev]}}
---
{kind: user, metadata: {name: eve}, spec: {roles: [ops]}}
---
{kind: node, metadata: {name: ${WEB}, labels: {env: prod}}, spec: {hostname: web.example.com}}
---
{kind: node, metadata: {name: ci, labels: {env: dev}}, spec: {hostname: ci}}`;

async function cluster() {
  const host = await testContext();
  await importText(host, CLUSTER);
  const session = { code: "T2000I", login: "root", server_id: WEB, server_hostname: "web" };
  await host.store.write((tx) =>
    recordEvents(tx, { name: "eve" }, [
      { ...session, event: "session.start", sid: "open" },
      { ...session, event: "session.start", sid: "ended" },
      { ...session, event: "session.end", sid: "ended" },
      { event: "mfa.add", code: "T1006I", mfa_device_uuid: "key-1" },
    ]),
  );
  return host;
}

test.each([
  [{ user: "eve" }, ["eve"], [], ["eve: root@web"], ["ci", "web.example.com"]],
  [{ login: "deploy" }, [], ["bob"], [], ["ci"]],
  [{ server_id: `${WEB}.example.com` }, [], ["eve"], ["eve: root@web"], ["web.example.com"]],
  [{ mfa_device: "key-1" }, [], ["eve"], [], []],
  [{ user: "bob", login: "root" }, ["bob"], ["eve"], ["eve: root@web"], ["ci", "web.example.com"]],
])("what a lock on %j hits", async (target, users, usersInPart, sessions, resources) => {
  expect(await previewLocks(await cluster(), [target])).toMatchObject({
    users: { names: users },
    usersInPart: { names: usersInPart },
    sessions: { names: sessions },
    resources: { names: resources },
    unknown: [],
  });
});

test("a role takes in the console's accounts and their sessions", async () => {
  const host = await cluster();
  await signedInAs(host, "carol", ["dev"]);
  expect(await previewLocks(host, [{ role: "dev" }])).toMatchObject({
    users: { count: 2, names: ["bob", "carol"] },
    sessions: { names: ["carol: console session"] },
  });
});

test("a hostname or a name in the wrong case would lock nothing, and what was meant is offered", async () => {
  const { unknown } = await previewLocks(await cluster(), [{ server_id: "web" }, { user: "Bob" }, { device: "d" }]);
  expect(unknown.map(({ value, meant }) => [value, meant])).toEqual([
    ["web", WEB],
    ["Bob", "bob"],
    ["d", undefined],
  ]);
});

test("someone who may only lock learns no names, and is told that there may be more", async () => {
  const locker = contextWithRules(await cluster(), [{ resources: ["lock"], verbs: ["*"] }]);
  const none = { count: 0 };
  expect(await previewLocks(locker, [{ role: "ops" }])).toMatchObject({ users: none, sessions: none, atLeast: true });
});
