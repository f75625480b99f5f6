import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { isIP } from "node:net";
import { createInterface } from "node:readline/promises";
import { CommandError, EXIT, usageError } from "@/lib/cli/exit";
import { readInput } from "@/lib/cli/input";
import { print } from "@/lib/cli/output";
import { configure, filesOf, type Layout } from "@/lib/forwarder/configure/configure";
import { HANDLER_USER } from "@/lib/forwarder/configure/templates";
import { address } from "@/lib/forwarder/settings/values";
import { quote } from "@/lib/resources/diagnostic";
import { decodeText } from "@/lib/resources/text";

export interface ConfigureFlags {
  ttl: number;
  dnsNames?: string[];
  ip?: string[];
  length: string;
  force?: boolean;
}

/** A script or a supervisor may leave stdin open and never write to it. */
const STDIN_WAIT_MS = 3000;

async function confirmReplacing(paths: string[]): Promise<void> {
  const existing = paths.filter((path) => existsSync(path));
  if (existing.length === 0) return;
  if (process.stdin.isTTY) {
    const terminal = createInterface({ input: process.stdin, output: process.stderr });
    const answer = await terminal
      .question(`${existing.join("\n")}\nReplace these? [y/N] `)
      .finally(() => terminal.close());
    if (/^y(es)?$/i.test(answer.trim())) return;
  }
  throw new CommandError(`${existing[0]} exists, so nothing was written; --force replaces the files`, EXIT.failed);
}

async function pipedPassphrase(): Promise<string> {
  const { stdin } = process;
  if (stdin.isTTY) return "";
  const isPiped = await new Promise<boolean>((resolve) => {
    const timer = setTimeout(resolve, STDIN_WAIT_MS, false);
    stdin.once("readable", () => {
      clearTimeout(timer);
      resolve(true);
    });
  });
  if (!isPiped) stdin.destroy();
  const passphrase = isPiped ? decodeText((await readInput("-")).bytes).text.replace(/\n+$/, "") : "";
  if (passphrase !== "" && !/^\P{Cc}{4,1000}$/u.test(passphrase)) {
    throw usageError("the passphrase on stdin must be one line of 4 to 1,000 characters");
  }
  return passphrase;
}

export async function writeSetup(layout: Layout, addr: string, flags: ConfigureFlags): Promise<void> {
  const { ttl: ttlMs, ip: ips, dnsNames = ["localhost"] } = flags;
  const files = filesOf(layout);
  const paths = Object.values(files);
  const badName = dnsNames.find((name) => !/^(\*\.)?[\w.-]+$/.test(name));
  const badIp = ips?.find((ip) => !isIP(ip));
  if (address.read(addr) === undefined) throw usageError(`the server's address must be ${address.expected}`);
  if (badName !== undefined || dnsNames.length === 0)
    throw usageError(`--dns-names: ${quote(badName ?? "")} is no host name`);
  if (badIp !== undefined) throw usageError(`--ip: ${quote(badIp)} is no IP address`);
  if (new Set(paths).size < paths.length)
    throw usageError("the authority, the server and the client each need their own name");
  if (!flags.force) await confirmReplacing(paths);

  const passphrase = (await pipedPassphrase()) || randomBytes(32).toString("hex");
  await configure({ ...layout, addr, dnsNames, ips, ttlMs, bits: Number(flags.length), passphrase });
  print(`Wrote:
${paths.map((path) => `  ${path}`).join("\n")}

Next, in that directory (the first two on the console's host):
  gatehouse create ${HANDLER_USER}-role.yaml
  gatehouse auth sign --user ${HANDLER_USER} --ttl 90d --out identity
  fluentd -c fluent.conf
  gatehouse forward --config ${HANDLER_USER}.toml`);
}
