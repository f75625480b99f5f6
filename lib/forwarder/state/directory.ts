import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { portOf } from "@/lib/common/urls";
import { ForwarderError, messageOf } from "@/lib/forwarder/errors";
import type { Settings } from "@/lib/forwarder/settings/table";

const CLAIM = /^claim-[\da-f]+\.sock$/;
const CLAIM_ATTEMPTS = 4;

export interface StateDirectory {
  path: string;
  release(): void;
}

/** A position means something to one console only, so each has a folder of its own. */
export function statePath(settings: Settings): string {
  const url = new URL(settings["teleport-addr"]);
  return join(settings.storage, `${url.hostname}_${portOf(url)}`);
}

async function isListening(path: string): Promise<boolean> {
  const socket = connect(path);
  try {
    await once(socket, "connect");
    return true;
  } catch (error) {
    return !["ECONNREFUSED", "ENOENT"].includes((error as NodeJS.ErrnoException).code ?? "");
  } finally {
    socket.destroy();
  }
}

/**
 * Each forwarder listens on a socket of its own in the directory, and then looks for others. Of two, the later always
 * sees the earlier. Unlike a file or a process id, a socket is dead the moment its owner is, in a container too.
 */
async function tryClaim(storage: string, shortPath: string): Promise<(() => void) | undefined> {
  const own = `claim-${randomBytes(6).toString("hex")}.sock`;
  const server = createServer((socket) => socket.destroy()).unref();
  await once(server.listen(join(shortPath, own)), "listening");
  const release = (): void => {
    server.close();
    rmSync(join(storage, own), { force: true });
  };
  const others = readdirSync(storage).filter((name) => CLAIM.test(name) && name !== own);
  const alive = await Promise.all(others.map((name) => isListening(join(shortPath, name))));
  if (alive.includes(true)) return void release();
  for (const name of others) rmSync(join(storage, name), { force: true });
  return release;
}

async function claim(storage: string): Promise<(() => void) | undefined> {
  // A socket's path may have only about 100 bytes.
  const shortPath = join(tmpdir(), `gh-${randomBytes(6).toString("hex")}`);
  symlinkSync(resolve(storage), shortPath);
  try {
    for (let attempt = 0; attempt < CLAIM_ATTEMPTS; attempt++) {
      const release = await tryClaim(storage, shortPath);
      if (release) return release;
      // Two that start together may both have stepped back.
      await sleep(Math.random() * 200);
    }
  } finally {
    rmSync(shortPath);
  }
}

export async function openStateDirectory(settings: Settings): Promise<StateDirectory> {
  if (settings["dry-run"]) {
    const path = mkdtempSync(join(tmpdir(), "gatehouse-dry-run-"));
    return { path, release: () => rmSync(path, { recursive: true, force: true }) };
  }
  const path = statePath(settings);
  let release: (() => void) | undefined;
  try {
    mkdirSync(path, { recursive: true, mode: 0o700 });
    release = await claim(settings.storage);
  } catch (cause) {
    throw new ForwarderError("usage", `storage: cannot use ${settings.storage}: ${messageOf(cause)}`, { cause });
  }
  if (release) return { path, release };
  throw new ForwarderError("failed", `${settings.storage} is in use by another forwarder; give each its own --storage`);
}
