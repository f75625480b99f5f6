import { resolve } from "node:path";
import { Option, type Command } from "commander";
import type { Tctl } from "@/lib/server/cluster/tctl";
import { durationMs } from "./arguments";
import { CommandError, EXIT } from "./exit";

export interface TctlFlags {
  tctl?: string;
  tctlAuthServer?: string;
  tctlIdentity?: string;
  tctlInsecure?: boolean;
  tctlTimeout?: number;
}

export function withTctlOptions(command: Command): Command {
  return command
    .addOption(new Option("--tctl <path>", "link a Teleport cluster through this program").env("GATEHOUSE_TCTL"))
    .addOption(
      new Option("--tctl-auth-server <host:port>", "its Auth or Proxy Service").env("GATEHOUSE_TCTL_AUTH_SERVER"),
    )
    .addOption(new Option("--tctl-identity <file>", "the identity file for tctl").env("GATEHOUSE_TCTL_IDENTITY"))
    .option("--tctl-insecure", "do not verify the proxy's certificate")
    .addOption(
      new Option("--tctl-timeout <duration>", "how long one call may take (default: 30s)")
        .env("GATEHOUSE_TCTL_TIMEOUT")
        .argParser(durationMs),
    );
}

/** Paths are made absolute, as commands in other folders use them too. A bare name is looked up in PATH. */
export function tctlOf({ tctl, tctlAuthServer, tctlIdentity, tctlInsecure, tctlTimeout }: TctlFlags): Tctl | undefined {
  if (!tctl) {
    if (tctlAuthServer || tctlIdentity)
      throw new CommandError("--tctl-auth-server and --tctl-identity need --tctl, the program to run", EXIT.usage);
    return undefined;
  }
  return {
    program: tctl.includes("/") ? resolve(tctl) : tctl,
    authServer: tctlAuthServer,
    identityFile: tctlIdentity && resolve(tctlIdentity),
    insecure: tctlInsecure,
    timeoutMs: tctlTimeout,
  };
}
