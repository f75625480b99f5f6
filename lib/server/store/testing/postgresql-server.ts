import { execFile } from "node:child_process";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { onTestFinished, type TestContext } from "vitest";
import { unusedPort } from "@/lib/testing/loopback";

const DEBIAN = "/usr/lib/postgresql";

function findBinaries(): string | undefined {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => Number(b) - Number(a)) : [];
  const folders = [...versions.map((version) => join(DEBIAN, version, "bin")), ...process.env.PATH!.split(delimiter)];
  return folders.find((folder) => ["initdb", "pg_ctl", "postgres"].every((name) => existsSync(join(folder, name))));
}

/** PostgreSQL refuses to run as root. */
async function asOwner(...command: string[]): Promise<string> {
  const [program, ...args] = process.getuid?.() === 0 ? ["runuser", "-u", "postgres", "--", ...command] : command;
  return (await promisify(execFile)(program!, args, { cwd: "/" })).stdout.trim();
}

/** A server of the running test's own, to stop and start. Where PostgreSQL is not installed, the test is skipped. */
export async function startPostgresql({ skip }: Pick<TestContext, "skip">) {
  const bin = findBinaries();
  if (!bin) {
    const reason = "PostgreSQL's initdb and pg_ctl are not installed";
    if (process.env.TEST_POSTGRESQL === "required") throw new Error(reason);
    console.warn(`Skipped: ${reason}`);
    return skip(reason);
  }
  const folder = await asOwner("mktemp", "-d", "/tmp/gatehouse-postgresql.XXXXXX");
  const port = await unusedPort();
  const control = (...args: string[]) => asOwner(join(bin, "pg_ctl"), "--pgdata", folder, "--silent", ...args);
  const options = `-p ${port} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync=off`;
  const start = () => control("--log", join(folder, "log"), "--timeout", "120", "--options", options, "start");
  /** `immediate` is a crash: the next start has to recover. */
  const stop = (mode: "fast" | "immediate") => control("--mode", mode, "stop");
  onTestFinished(async () => {
    await stop("immediate").catch(() => {});
    rmSync(folder, { recursive: true, force: true });
  });
  const settings = ["--username=postgres", "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync"];
  await asOwner(join(bin, "initdb"), "--pgdata", folder, ...settings);
  await start();
  return { url: `postgresql://postgres@127.0.0.1:${port}/postgres`, start, stop };
}
