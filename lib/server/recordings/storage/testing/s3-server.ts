import { spawn } from "node:child_process";
import { once } from "node:events";
import { onTestFinished, vi } from "vitest";
import { temporaryFolder } from "@/lib/testing/temporary-folder";

const SCRIPT = `
  const options = { address: "127.0.0.1", port: 0, silent: true, directory: process.argv[1] };
  const server = new (require("s3rver"))({ ...options, configureBuckets: [{ name: "sessions" }] });
  server.run().then(({ port }) => process.stdout.write(String(port)));
  process.stdin.on("end", () => process.exit()).resume();`;

/** Runs s3rver, with the bucket `sessions`, in a process of its own for the running test. */
export async function startS3() {
  // Its paging tokens are made with DES.
  const child = spawn(process.execPath, ["--openssl-legacy-provider", "-e", SCRIPT, temporaryFolder()]);
  const exited = once(child, "exit");
  const stop = async () => void (child.kill("SIGKILL"), await exited);
  for (const name of ["AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY"]) vi.stubEnv(name, "S3RVER");
  for (const name of ["AWS_PROFILE", "AWS_SESSION_TOKEN"]) vi.stubEnv(name, undefined);
  vi.stubEnv("AWS_EC2_METADATA_DISABLED", "true");
  onTestFinished(async () => void (await stop(), vi.unstubAllEnvs()));
  const [port] = await once(child.stdout, "data");
  return { uri: (path: string) => `s3://${path}?endpoint=127.0.0.1:${port}&insecure=true`, stop };
}
