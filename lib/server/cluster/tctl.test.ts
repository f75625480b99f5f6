import { expect, test } from "vitest";
import { temporaryFolder } from "@/lib/testing/temporary-folder";
import { runTctl } from "./tctl";
import { realCall, standInCluster } from "./testing/stand-in";

test.each([
  ["remote: nothing listens on the port", "unreachable", /^Cannot connect to the auth server/],
  ["remote: the identity itself is locked", "unreachable", /access denied/],
  ["remote: identity file does not exist", "unreachable", /^failed to parse identity file open missing.pem/],
  ["remote: permission denied", "denied", /^access denied to perform action "list" on "lock"/],
  ["unknown kind", "unsupported", /^unsupported resource/],
  ["get a missing role", "missing", /^role nope is not found$/],
  ["get a missing OIDC connector", "missing", /not configured$/],
  ["remove a role that users hold", "refused", /still in use/],
])("the real failure “%s” is %s", async (note, fault, message) => {
  const cluster = standInCluster(temporaryFolder(), []);
  cluster.configure({ faults: { "": realCall(note) } });
  await expect(runTctl(cluster, ["status"])).rejects.toMatchObject({ fault, message: expect.stringMatching(message) });
});

test("arguments arrive as they are, after the host's flags", async () => {
  const cluster = standInCluster(temporaryFolder(), []);
  await runTctl({ ...cluster, identityFile: "/my keys/$HOME.pem", authServer: "127.0.0.1:3025" }, ["status"]);
  expect(cluster.calls()).toEqual([["--identity=/my keys/$HOME.pem", "--auth-server=127.0.0.1:3025", "status"]]);
});

test("a program that is not there is named", async () => {
  await expect(runTctl({ program: `${temporaryFolder()}/tctl` }, ["status"])).rejects.toThrow(
    /could not be run.*ENOENT/,
  );
});
