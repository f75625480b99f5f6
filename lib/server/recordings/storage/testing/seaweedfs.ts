import { spawn, spawnSync, type ChildProcess } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CreateBucketCommand, DeleteObjectCommand, PutObjectCommand, S3Client } from "@aws-sdk/client-s3";
import { onTestFinished, vi } from "vitest";
import { unusedPort } from "@/lib/testing/loopback";

export const hasSeaweedfs = spawnSync("weed", ["version"]).status === 0;
if (!hasSeaweedfs && process.env.TEST_SEAWEEDFS === "required") throw new Error("SeaweedFS's weed is not on PATH");

/** Each key's secret is its name. Gatehouse's has the rights that the manual asks for, and no more. */
const RIGHTS = {
  owner: ["Admin"],
  gatehouse: ["Read:sessions", "Write:sessions", "List:sessions"],
  reader: ["Read:sessions", "List:sessions"],
};

/** Its parts start one after another, and it takes no write for 15 seconds, in case other servers join. */
async function createBucket(port: number): Promise<void> {
  const client = new S3Client({
    endpoint: `http://127.0.0.1:${port}`,
    region: "us-east-1",
    forcePathStyle: true,
    credentials: { accessKeyId: "owner", secretAccessKey: "owner" },
    maxAttempts: 1,
  });
  const patience = { timeout: 60_000, interval: 100 };
  const probe = { Bucket: "sessions", Key: "probe" };
  await vi.waitFor(() => client.send(new CreateBucketCommand({ Bucket: probe.Bucket })), patience);
  await vi.waitFor(() => client.send(new PutObjectCommand({ ...probe, Body: "x" })), patience);
  await client.send(new DeleteObjectCommand(probe));
  client.destroy();
}

export async function spawnSeaweedfs(folder: string): Promise<{ child: ChildProcess; port: Promise<number> }> {
  const identities = Object.entries(RIGHTS).map(([name, actions]) => ({
    name,
    actions,
    credentials: [{ accessKey: name, secretKey: name }],
  }));
  writeFileSync(join(folder, "keys.json"), JSON.stringify({ identities }));

  const taken = new Set<number>();
  while (taken.size < 8) taken.add(await unusedPort());
  const ports = [...taken];
  const parts = ["s3", "master", "volume", "filer"].map((name) => ({ name, http: ports.pop()!, grpc: ports.pop()! }));
  const args = [
    ...["server", "-dir=.", "-ip=127.0.0.1", "-ip.bind=127.0.0.1", "-master.telemetry=false", "-master.peers=none"],
    ...["-master.volumeSizeLimitMB=256", "-volume.max=16", "-volume.minFreeSpace=0"],
    ...["-s3", "-s3.config=keys.json", "-s3.port.iceberg=0"],
    ...parts.flatMap(({ name, http, grpc }) => [`-${name}.port=${http}`, `-${name}.port.grpc=${grpc}`]),
  ];
  // It would make an administrator of this key.
  const env = { ...process.env, AWS_ACCESS_KEY_ID: undefined };
  const child = spawn("weed", args, { cwd: folder, stdio: "ignore", env });
  // It puts these in /tmp whatever it is told.
  const sockets = parts.flatMap(({ name, http, grpc }) => [`${name}-${http}`, `${name}-grpc-${grpc}`]);
  onTestFinished(() => sockets.forEach((socket) => rmSync(`/tmp/seaweedfs-${socket}.sock`, { force: true })));
  const port = parts[0]!.http;
  return { child, port: createBucket(port).then(() => port) };
}
