import { InvalidArgumentError, Option, type Command } from "commander";
import { durationMs, hostName, portNumber, positiveCount, publicUrlOption } from "@/lib/cli/arguments";
import { addFeedOptions, type FeedFlags } from "@/lib/cli/feed-options";
import { addRetentionOptions, type RetentionFlags } from "@/lib/cli/retention-options";
import { withTctlOptions, type TctlFlags } from "@/lib/cli/tctl-options";
import { parseDuration } from "@/lib/resources/duration";
import { DEFAULT_HOST, DEFAULT_PORT } from "@/lib/server/console-url";
import type { RateOptions } from "@/lib/server/http/admission";
import { LOG_LEVELS, type LogLevel } from "@/lib/server/log";
import type { LogSettings } from "@/lib/server/logging/start";
import { addRateOptions } from "./rate-options";

export interface ServeFlags extends TctlFlags, FeedFlags, RateOptions, RetentionFlags {
  host: string;
  port: number;
  logLevel?: LogLevel;
  logFormat?: LogSettings["format"];
  shutdownDelay?: number;
  shutdownGrace?: number;
  auditLogDir?: string;
  completerInterval?: number;
  trackerTtl?: number;
  summaryConcurrency?: number;
  summaryTimeout?: number;
  pullInterval?: number;
  renderThreads?: number;
  demo?: boolean;
  dev?: boolean;
  publicUrl?: string;
  trustProxy?: boolean;
  tlsCert?: string;
  tlsKey?: string;
  tlsClientCa?: string;
}

/** Unlike commander's `choices`, this takes any case, and an empty variable for one that is not set. */
function oneOf(choices: readonly string[]): (text: string) => string | undefined {
  return (text) => {
    const choice = choices.find((each) => each === text.toLowerCase());
    if (text && !choice) throw new InvalidArgumentError(`Give one of ${choices.join(", ")}.`);
    return choice;
  };
}

function shutdownMs(text: string): number | undefined {
  if (text === "") return undefined;
  const ms = parseDuration(text, "go");
  if (ms === undefined || ms < 0 || ms > 3_600_000) throw new InvalidArgumentError("Give a duration from 0s to 1h.");
  return ms;
}

const MOST_RENDER_THREADS = 16;

function threadCount(text: string): number | undefined {
  if (text === "") return undefined;
  if (!/^\d+$/.test(text) || Number(text) > MOST_RENDER_THREADS)
    throw new InvalidArgumentError(`Give a whole number from 0 to ${MOST_RENDER_THREADS}.`);
  return Number(text);
}

export function addServeOptions(command: Command): Command {
  withTctlOptions(command)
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
      new Option("--log-level <level>", "debug, info, warn or error (default: info)")
        .env("GATEHOUSE_LOG_LEVEL")
        .argParser(oneOf(LOG_LEVELS)),
    )
    .addOption(
      new Option("--log-format <format>", "json or text (default: text if stderr is a terminal)")
        .env("GATEHOUSE_LOG_FORMAT")
        .argParser(oneOf(["json", "text"])),
    )
    .addOption(
      new Option("--shutdown-delay <duration>", "how long to go on serving once /readyz says 503 (default: 0s)")
        .env("GATEHOUSE_SHUTDOWN_DELAY")
        .argParser(shutdownMs),
    )
    .addOption(
      new Option("--shutdown-grace <duration>", "how long requests then get to finish (default: 5s)")
        .env("GATEHOUSE_SHUTDOWN_GRACE")
        .argParser(shutdownMs),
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
    .addOption(
      new Option("--render-threads <count>", "further threads for pages under load (default: up to 3, as fit)")
        .env("GATEHOUSE_RENDER_THREADS")
        .argParser(threadCount),
    )
    .addOption(publicUrlOption())
    .option("--trust-proxy", "take each client's address from the end of X-Forwarded-For")
    .option("--tls-cert <file>", "serve https with this PEM certificate chain")
    .option("--tls-key <file>", "the certificate's private key")
    .option("--tls-client-ca <file>", "let API clients prove who they are with a certificate from this authority")
    .addOption(new Option("--dev", "compile pages as they are edited").hideHelp());
  addRateOptions(command);
  addFeedOptions(command);
  return addRetentionOptions(command);
}
