import { Option, type Command } from "commander";
import { durationMs } from "@/lib/cli/arguments";
import { writeIdentityFile } from "@/lib/cli/identity-file";
import { print } from "@/lib/cli/output";
import { onTarget, usesTarget } from "@/lib/cli/target";

interface SignFlags {
  user: string;
  ttl: number;
  out: string;
  label: string;
}

async function sign({ user, ttl: ttlMs, out, label }: SignFlags, command: Command): Promise<void> {
  const obtainToken = (): Promise<string> =>
    onTarget(command, {
      async local(context) {
        const { signToken } = await import("@/lib/server/auth/tokens");
        return (await signToken(context, { user, ttlMs, label })).secret;
      },
      async remote(client) {
        const response = await client.request("POST", "/tokens", { json: { user, ttl_ms: ttlMs, label } });
        return ((await response.json()) as { token: string }).token;
      },
    });
  if (out === "-") return print(await obtainToken());
  await writeIdentityFile(out, obtainToken);
  print(`The credentials have been written to ${out}`);
}

export function registerAuth(program: Command): void {
  usesTarget(program.command("auth").description("issue credentials").command("sign"))
    .description("write an identity file: one line, a bearer token")
    .requiredOption("--user <name>", "an account or, failing that, a user resource")
    .requiredOption("-o, --out <file>", "the file to write or replace; - for stdout")
    .addOption(new Option("--ttl <duration>", "how long it lasts").argParser(durationMs).default(12 * 3_600_000, "12h"))
    .option("--label <text>", "what it is for", "gatehouse auth sign")
    .addOption(new Option("--overwrite", "accepted as in tctl; the file is always replaced").hideHelp())
    .action(sign);
}
