import { expect, test } from "vitest";
import { runCommand } from "@/lib/cli/testing/run-command";
import { fixture } from "@/lib/recording/testing/recordings";
import { answering, failing, KEY } from "@/lib/server/summaries/testing/stand-in";
import { withModel } from "@/lib/server/summaries/testing/summaries";

test("a summary is shown, awaited and asked for again, with no server running", async () => {
  const { context } = await withModel([answering({ summary: "Rang \x1b[2Jthe bell" }), failing(403, null, "No")]);
  const gatehouse = (...args: string[]) => runCommand([...args, "--data-dir", context.store.dataDir]);
  const { sid, path } = fixture("plain");
  const summary = (...flags: string[]) => gatehouse("recordings", "summary", sid, ...flags);
  expect(await summary()).toMatchObject({ exitCode: 1, stderr: expect.stringContaining("no recording") });

  await gatehouse("recordings", "import", path);
  expect(JSON.parse((await summary("--json")).stdout)).toMatchObject({ state: "SUMMARY_STATE_PENDING", content: "" });
  const { stdout } = await summary("--wait");
  expect(stdout).toContain("Risk:   medium, needs review");
  expect(stdout).toContain("unverified  Wiped the disk");
  expect(stdout).not.toContain("\x1b");
  expect(JSON.parse((await summary("--json")).stdout)).toMatchObject({
    session_id: sid,
    state: "SUMMARY_STATE_SUCCESS",
    content: "Rang \x1b[2Jthe bell",
    model_name: "small",
    timeline: [{ verified: true }, { verified: false }],
  });
  expect(await summary("--again", "--wait")).toMatchObject({ exitCode: 1, stdout: expect.stringContaining("403") });

  const secret = await gatehouse("get", "inference_secret/key", "--with-secrets");
  expect(secret.stdout).toContain("name: key");
  expect(secret.stdout).not.toContain(KEY);
});

test("a model is tested, and a backfill starts only when told to", async () => {
  const { context } = await withModel([answering(), failing(403, null, "No")]);
  const gatehouse = (...args: string[]) => runCommand([...args, "--data-dir", context.store.dataDir]);
  expect(await gatehouse("summaries", "test", "small")).toMatchObject({ exitCode: 0 });
  expect(await gatehouse("summaries", "test", "small")).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining("403"),
  });

  const { sid, path } = fixture("plain");
  await gatehouse("recordings", "import", path);
  await gatehouse("recordings", "summary", sid, "--wait");
  expect((await gatehouse("summaries", "backfill")).stdout).toMatch(/small\s+1\s+\d{4}/);
  expect((await gatehouse("recordings", "summary", sid)).stdout).toContain("State:  error");
  await gatehouse("summaries", "backfill", "--start");
  expect((await gatehouse("recordings", "summary", sid)).stdout).toContain("State:  pending");
});
