import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { onTestFinished, vi } from "vitest";
import { temporaryFolder } from "@/lib/testing/temporary-folder";
import { hasSeaweedfs, spawnSeaweedfs } from "./seaweedfs";

const S3RVER = `
  const options = { address: "127.0.0.1", port: 0, silent: true, directory: process.argv[1] };
  const server = new (require("s3rver"))({ ...options, configureBuckets: [{ name: "sessions" }] });
  server.run().then(({ port }) => process.stdout.write(String(port)));
  process.stdin.on("end", () => process.exit()).resume();`;

function spawnS3rver(folder: string): { child: ChildProcess; port: Promise<number> } {
  // Its paging tokens are made with DES.
  const child = spawn(process.execPath, ["--openssl-legacy-provider", "-e", S3RVER, folder]);
  return { child, port: once(child.stdout, "data").then(Number) };
}

export function signWithS3Key(name: string, secret = name): void {
  vi.stubEnv("AWS_ACCESS_KEY_ID", name);
  vi.stubEnv("AWS_SECRET_ACCESS_KEY", secret);
}

/**
 * A server with the bucket `sessions`, for the running test: SeaweedFS where it is installed, and otherwise s3rver,
 * which checks neither signatures nor rights.
 */
export async function startS3() {
  signWithS3Key(hasSeaweedfs ? "gatehouse" : "S3RVER");
  for (const name of ["AWS_PROFILE", "AWS_SESSION_TOKEN"]) vi.stubEnv(name, undefined);
  vi.stubEnv("AWS_EC2_METADATA_DISABLED", "true");
  const server = await (hasSeaweedfs ? spawnSeaweedfs : spawnS3rver)(temporaryFolder());
  const exited = once(server.child, "exit");
  const stop = async () => void (server.child.kill("SIGKILL"), await exited);
  onTestFinished(async () => void (await stop(), vi.unstubAllEnvs()));
  const endpoint = `127.0.0.1:${await server.port}`;
  return { endpoint, uri: (path: string) => `s3://${path}?endpoint=${endpoint}&insecure=true`, stop };
}
