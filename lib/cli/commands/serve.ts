import { fileURLToPath } from "node:url";
import { Option, type Command } from "commander";
import { durationMs, hostName, portNumber, positiveCount, publicUrlOption } from "@/lib/cli/arguments";
import { CommandError, EXIT } from "@/lib/cli/exit";
import { addFeedOptions, feedOptions, type FeedFlags } from "@/lib/cli/feed-options";
import { print } from "@/lib/cli/output";
import { onHost, usesTarget } from "@/lib/cli/target";
import { tctlOf, withTctlOptions, type TctlFlags } from "@/lib/cli/tctl-options";
import { DEFAULT_HOST, DEFAULT_PORT, rememberUrl } from "@/lib/server/console-url";
import type { Context } from "@/lib/server/context";
import type { Feeds } from "@/lib/server/feeds/start";
import type { RunningConsole } from "@/lib/server/http/serve";
import { log, LOG_LEVELS, type LogLevel } from "@/lib/server/log";
import type { LogSettings } from "@/lib/server/logging/start";

interface ServeFlags extends TctlFlags, FeedFlags {
  host: string;
  port: number;
  logLevel: LogLevel;
  logFormat?: LogSettings["format"];
  auditLogDir?: string;
  completerInterval?: number;
  trackerTtl?: number;
  summaryConcurrency?: number;
  summaryTimeout?: number;
  pullInterval?: number;
  demo?: boolean;
  dev?: boolean;
  publicUrl?: string;
  trustProxy?: boolean;
  tlsCert?: string;
  tlsKey?: string;
  tlsClientCa?: string;
}

const LOOPBACK = /^(localhost|127\..*|::1)$/;

function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => resolve());
  });
}

async function loadDemo(context: Context): Promise<void> {
  const { holdsOnlyPresets } = await import("@/lib/server/resources/queries");
  const { loadSampleData } = await import("@/lib/server/sample/load");
  if (await holdsOnlyPresets(context)) await loadSampleData(context);
  else log.warn("The console is not empty, so no sample data was added.");
}

async function serve(context: Context, { tlsCert: certFile, tlsKey: keyFile, ...flags }: ServeFlags): Promise<void> {
  const { store } = context;
  const { serveConsole } = await import("@/lib/server/http/serve");
  const { issueSetupLink } = await import("@/lib/server/auth/enrolment");
  const { startBackground } = await import("@/lib/server/background");
  const { startFeeds } = await import("@/lib/server/feeds/start");
  const { arrangeSampleSignOn } = await import("@/lib/server/sample/sign-on");

  if (flags.demo) await loadDemo(context);
  const stopBackground = await startBackground(store, {
    ...flags,
    tctl: tctlOf(flags),
    threadScript: new URL("store-thread.js", import.meta.url),
  });

  const tls = certFile && keyFile ? { certFile, keyFile, clientCaFile: flags.tlsClientCa } : undefined;
  // Every chunk of the bundle sits directly in dist/.
  const packageRoot = fileURLToPath(new URL("..", import.meta.url));
  const stopped = stopRequested();
  let running: RunningConsole | undefined;
  let feeds: Feeds | undefined;
  try {
    feeds = await startFeeds(store, feedOptions(flags));
    running = await serveConsole(store, { ...flags, tls, packageRoot });
    const url = flags.publicUrl ?? running.url;
    await rememberUrl(store.dataDir, url);
    const sample = await arrangeSampleSignOn(context, { url, demo: flags.demo });
    const setup = await issueSetupLink(store);
    const lines = [`Gatehouse is listening on ${running.url}`];
    if (feeds.collectorUrl) lines.push(`The collector for an event handler is at ${feeds.collectorUrl}`);
    if (sample) lines.push(`A sample identity provider, which asks for no password, is at ${sample.issuer}`);
    if (setup)
      lines.push("", "Open this link to create the first administrator. It works once:", `  ${url}${setup.path}`);
    print(lines.join("\n"));
    if (!url.startsWith("https:") && !LOOPBACK.test(flags.host)) {
      log.warn("passwords will cross the network unencrypted; use --tls-cert, or a proxy and --public-url");
    }
    if (feeds.collectorUrl?.startsWith("http:") && !LOOPBACK.test(flags.ingestHost ?? flags.host)) {
      log.warn("the collector's secret and events will cross the network unencrypted; use --ingest-cert");
    }
    await stopped;
  } finally {
    await running?.close();
    await feeds?.close();
    await stopBackground();
  }
}

export function registerServe(program: Command): void {
  const serveCommand = withTctlOptions(usesTarget(program.command("serve")))
    .description("run the console")
    .addOption(
      new Option("--host <address>", "the address to listen on")
        .env("GATEHOUSE_HOST")
        .argParser(hostName)
        .default(DEFAULT_HOST),
    )
    .addOption(
      new Option("--port <number>", "0 takes any free port").env("PORT").argParser(portNumber).default(DEFAULT_PORT),
    )
    .addOption(
      new Option("--log-level <level>", "the least that is logged")
        .env("GATEHOUSE_LOG_LEVEL")
        .choices(LOG_LEVELS)
        .default("info"),
    )
    .addOption(
      new Option("--log-format <format>", "of the log on stderr (default: text on a terminal, else json)")
        .env("GATEHOUSE_LOG_FORMAT")
        .choices(["json", "text"]),
    )
    .option("--demo", "load sample data into an empty console")
    .addOption(
      new Option("--audit-log-dir <dir>", "also write the audit log there, a file a day").env(
        "GATEHOUSE_AUDIT_LOG_DIR",
      ),
    )
    .addOption(
      new Option("--completer-interval <duration>", "how often to look for abandoned uploads (default: 5m)")
        .env("GATEHOUSE_COMPLETER_INTERVAL")
        .argParser(durationMs),
    )
    .addOption(
      new Option("--tracker-ttl <duration>", "how long a recorder may be silent before then (default: 30m)")
        .env("GATEHOUSE_TRACKER_TTL")
        .argParser(durationMs),
    )
    .addOption(
      new Option("--summary-concurrency <count>", "how many summaries are written at a time (default: 150)")
        .env("GATEHOUSE_SUMMARY_CONCURRENCY")
        .argParser(positiveCount),
    )
    .addOption(
      new Option("--summary-timeout <duration>", "how long a model may take to answer (default: 3m)")
        .env("GATEHOUSE_SUMMARY_TIMEOUT")
        .argParser(durationMs),
    )
    .addOption(
      new Option("--pull-interval <duration>", "how often to pull from the cluster (default: 30s)")
        .env("GATEHOUSE_PULL_INTERVAL")
        .argParser(durationMs),
    )
    .addOption(publicUrlOption())
    .option("--trust-proxy", "take each client's address from the end of X-Forwarded-For")
    .option("--tls-cert <file>", "serve https with this PEM certificate chain")
    .option("--tls-key <file>", "the certificate's private key")
    .option("--tls-client-ca <file>", "let API clients prove who they are with a certificate from this authority")
    .addOption(new Option("--dev", "compile pages as they are edited").hideHelp())
    .action(async (flags: ServeFlags, command: Command) => {
      if (!flags.tlsCert !== !flags.tlsKey) throw new CommandError("--tls-cert and --tls-key go together", EXIT.usage);
      if (flags.tlsClientCa && !flags.tlsCert) throw new CommandError("--tls-client-ca needs --tls-cert", EXIT.usage);
      const { startLogging } = await import("@/lib/server/logging/start");
      startLogging({ level: flags.logLevel, format: flags.logFormat ?? (process.stderr.isTTY ? "text" : "json") });
      await onHost(command, (context) => serve(context, flags));
      // Next leaves timers behind.
      process.exit(EXIT.success);
    });
  addFeedOptions(serveCommand);
}
