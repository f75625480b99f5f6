/** Which console a command works on: the store on this host, or a remote one. */
import type { Command } from "commander";
import { ApiClient } from "@/lib/client/api-client";
import { isLoopback, parseWebAddress } from "@/lib/common/urls";
import type { Context } from "@/lib/server/context";
import { resolveDataDir } from "@/lib/server/store/data-dir";
import type { StoreLocation } from "@/lib/server/store/open";
import { usageError } from "./exit";
import { readInput } from "./input";
import { report } from "./output";

interface TargetOptions {
  dataDir?: string;
  addr?: string;
  identity?: string;
}

/** They belong to the program, so that they can stand before the command or after it, as with `tctl`. */
export function addTargetOptions(program: Command): void {
  program
    .option("--data-dir <dir>", "where the store is (default: $GATEHOUSE_DATA_DIR, or your data directory)")
    .option("--addr <url>", "work on the console at this URL, not on a store")
    .option("-i, --identity <file>", "the token for --addr, from `gatehouse auth sign`");
}

/** Shows those options in a command's help. */
export function usesTarget(command: Command): Command {
  return command.configureHelp({ showGlobalOptions: true });
}

/** Where this host's store is. */
export function hostLocation(command: Command): StoreLocation {
  const { dataDir, addr, identity } = command.optsWithGlobals<TargetOptions>();
  if (addr !== undefined) throw usageError("this command runs on the console's host, and does not take --addr");
  if (identity !== undefined) throw usageError("--identity needs --addr, the URL of the console");
  if (dataDir === "") throw usageError("--data-dir is empty");
  return { dataDir: resolveDataDir(dataDir), databaseUrl: process.env.DATABASE_URL };
}

/** Runs `work` on this host's store, as its administrator, whether or not the server is running. */
export async function onHost<T>(command: Command, work: (context: Context) => Promise<T>): Promise<T> {
  const location = hostLocation(command);
  const { openConsoleStore } = await import("@/lib/server/open-console");
  const { hostContext } = await import("@/lib/server/context");
  const store = await openConsoleStore(location);
  try {
    return await work(hostContext(store));
  } finally {
    await store.close();
  }
}

async function readToken(path: string): Promise<string> {
  const { readIdentity } = await import("@/lib/client/identity");
  const { token, problem } = readIdentity((await readInput(path)).bytes);
  if (token === undefined) throw usageError(`${path} ${problem}`);
  return token;
}

/** The console that `--addr` names. */
export function consoleOrigin(addr: string): string {
  const url = parseWebAddress(addr);
  if (!url) throw usageError("--addr takes a URL such as https://gatehouse.example.com");
  if (url.protocol === "http:" && !isLoopback(url.hostname)) {
    report(`warning: ${url.origin} is plain http, so the token travels unencrypted`);
  }
  return url.origin;
}

/** What `--addr` and `--identity` name, if `--addr` was given. */
export async function remoteTarget(command: Command): Promise<{ addr: string; token: string } | undefined> {
  const { addr, identity } = command.optsWithGlobals<TargetOptions>();
  if (addr === undefined) return undefined;
  const origin = consoleOrigin(addr);
  if (identity === undefined) throw usageError("--addr needs --identity, a file from `gatehouse auth sign`");
  return { addr: origin, token: await readToken(identity) };
}

export async function remoteClient(command: Command): Promise<ApiClient | undefined> {
  const target = await remoteTarget(command);
  return target && new ApiClient(target);
}

export async function onTarget<T>(
  command: Command,
  { local, remote }: { local(context: Context): Promise<T>; remote(client: ApiClient): Promise<T> },
): Promise<T> {
  const client = await remoteClient(command);
  return client ? remote(client) : onHost(command, local);
}
