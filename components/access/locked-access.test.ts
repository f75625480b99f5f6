import { expect, test } from "vitest";
import { lockOn } from "@/lib/locks/testing/locks";
import { toPlace } from "@/lib/rbac/matrix/directory";
import { Cluster } from "./cluster";

const everything = { "*": "*" };
const allow = { logins: ["root", "deploy"], node_labels: everything, app_labels: everything };
const desktops = { windows_desktop_labels: everything, windows_desktop_logins: ["root"] };
const directory = {
  roles: [{ kind: "role", version: "v7", metadata: { name: "ops" }, spec: { allow: { ...allow, ...desktops } } }],
  sources: {},
  members: [{ name: "bob", roles: ["ops"], traits: {} }],
  places: [
    toPlace("node", "a", {}),
    toPlace("node", "b", {}),
    toPlace("app", "a", {}),
    toPlace("windows_desktop", "a", {}),
  ],
  restricted: [],
  hidesLocks: false,
};

test.each([
  [[{ user: "eve" }], ["deploy root", "deploy root", "", "root"]],
  [[{ user: "bob" }], ["locked", "locked", "locked", "locked"]],
  [[{ role: "ops" }], ["locked", "locked", "locked", "locked"]],
  [[{ node: "a" }], ["locked", "deploy root", "", "root"]],
  [[{ windows_desktop: "a" }], ["deploy root", "deploy root", "", "locked"]],
  [[{ login: "root" }], ["deploy", "deploy", "", "root"]],
  [
    [{ login: "root" }, { login: "deploy" }],
    ["locked", "locked", "", "root"],
  ],
])("what is left under locks on %j", (targets, expected) => {
  const cluster = new Cluster({ ...directory, locks: targets.map((target, index) => lockOn(`${index}`, target)) });
  const describe = ({ cell }) =>
    cell.status === "allowed" ? cell.grants.flatMap(({ as }) => as.login ?? []).join(" ") : cell.status;
  expect(cluster.reachedBy(directory.members[0]).map(describe)).toEqual(expected);
  expect(directory.places.flatMap((place) => cluster.reaching(place)).map(describe)).toEqual(expected);
});
