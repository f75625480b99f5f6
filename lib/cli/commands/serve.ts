import type { Command } from "commander";
import { CommandError, EXIT } from "@/lib/cli/exit";
import { addServeOptions, type ServeFlags } from "@/lib/cli/serve/options";
import { stopSignal } from "@/lib/cli/serve/stop-signals";
import { usesTarget } from "@/lib/cli/target";
import { DEFAULT_GRACE_MS } from "@/lib/server/http/drain";
import { log } from "@/lib/server/log";

/** For jobs, threads and the store, after the requests. With the default grace it is all over within Docker's 10 s. */
const CLOSING_MS = 4500;

async function serve(flags: ServeFlags, command: Command): Promise<never> {
  if (!flags.tlsCert !== !flags.tlsKey) throw new CommandError("--tls-cert and --tls-key go together", EXIT.usage);
  if (flags.tlsClientCa && !flags.tlsCert) throw new CommandError("--tls-client-ca needs --tls-cert", EXIT.usage);
  const { shutdownDelay = 0, shutdownGrace = DEFAULT_GRACE_MS } = flags;
  const { logLevel: level = "info", logFormat: format = process.stderr.isTTY ? "text" : "json" } = flags;
  const stopping = stopSignal(shutdownDelay + shutdownGrace + CLOSING_MS);
  const { flushLog, startLogging } = await import("@/lib/server/logging/start");
  startLogging({ level, format });
  await (await import("@/lib/cli/serve/run")).runServer(command, flags, stopping);
  log.info("stopped");
  await flushLog();
  // Next leaves timers behind.
  process.exit(EXIT.success);
}

export function registerServe(program: Command): void {
  addServeOptions(usesTarget(program.command("serve")))
    .description("run the console")
    .action(serve);
}
