import { expect, test } from "vitest";
import { parse } from "yaml";
import { temporaryFolder } from "@/lib/testing/temporary-folder";
import { readStatus } from "./remote";
import { lockOf } from "./testing/linked";
import { realCall, standInCluster, TRANSCRIPT } from "./testing/stand-in";
import { respond } from "./testing/tctl.mjs";

/** The calls, by position, that use what Gatehouse uses: `get`, `create` and `rm` of the kinds that it pulls. */
const REPLAYED = [
  2, 3, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 26, 28, 29, 32, 33, 34, 35, 36, 37, 38, 51, 52, 53,
  54, 55, 56, 58, 61, 62, 64, 66, 67, 68, 69, 70,
];
/** These read a lock that `tctl lock` made, which Gatehouse never runs. */
const MADE_BY_LOCK_COMMAND = [10, 51];

function meaningOf(stdout: string): unknown {
  return /^(\[|kind:)/.test(stdout) ? parse(stdout, (key, value) => (key === "id" ? undefined : value)) : stdout;
}

test("the stand-in answers as the real cluster did", async () => {
  const folder = temporaryFolder();
  const cluster = standInCluster(folder, ["roles", "users"]);
  for (const position of REPLAYED) {
    const { argv, stdin, note, ...real } = TRANSCRIPT[position];
    if (MADE_BY_LOCK_COMMAND.includes(position)) {
      const { metadata, spec } = parse(real.stdout);
      cluster.put(lockOf(metadata.name, spec.target, spec));
    }
    cluster.configure({ denied: argv.some((arg) => /=(bob|erin)\.pem/.test(arg)) ? ["lock", "role", "user"] : [] });
    const answer = await respond(folder, argv.slice(1), () => stdin ?? "");
    expect({ ...answer, stdout: meaningOf(answer.stdout) }, `${position}: ${note}`).toEqual({
      ...real,
      stdout: meaningOf(real.stdout),
    });
  }
});

test("its status reads as the real one does", async () => {
  const cluster = standInCluster(temporaryFolder(), []);
  const expected = { name: "teleport.example.com", version: "8.0.0-alpha.1" };
  expect(await readStatus(cluster)).toEqual(expected);
  cluster.configure({ faults: { status: realCall("cluster status") } });
  expect(await readStatus(cluster)).toEqual(expected);
});
