import type { Command } from "commander";
import { durationMs } from "@/lib/cli/arguments";
import { browserOption } from "@/lib/cli/sso/browser";
import { usesTarget } from "@/lib/cli/target";

export function registerLogin(program: Command): void {
  usesTarget(program.command("login"))
    .description("get an identity file for --addr by signing in through the browser")
    .option("--auth <connector>", "the connector (default: one that fits --user, or the console's default)")
    .option("--user <name>", "who you are, as a hint for the provider")
    .option(
      "-o, --out <file>",
      "where to write it; - for stdout (default: --identity, or identity in the data directory)",
    )
    .option("--ttl <duration>", "how long it lasts, if your roles allow that long (default: 12h)", durationMs)
    .option("--bind-addr <host:port>", "where to listen for the browser (default: a free port on 127.0.0.1)")
    .option("--callback <url>", "where the browser reaches --bind-addr; held to client_redirect_settings")
    .addOption(browserOption())
    .action(async (flags, command) => (await import("@/lib/cli/sso/login")).logIn(flags, command));
}
