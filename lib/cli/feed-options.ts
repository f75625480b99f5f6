/** The flags of `serve` that bring in a cluster's events and recordings. */
import { Option, type Command } from "commander";
import type { FeedOptions } from "@/lib/server/feeds/start";
import { durationMs, hostName, portNumber, withVariable } from "./arguments";
import { CommandError, EXIT } from "./exit";

export interface FeedFlags {
  host: string;
  teleportLogDir?: string;
  teleportSessionsUri?: string;
  teleportSessionsInterval?: number;
  ingestPort?: number;
  ingestHost?: string;
  ingestCert?: string;
  ingestKey?: string;
  ingestCa?: string;
  ingestRateLimit?: number;
  anonymousRateLimit?: number;
}

export function addFeedOptions(command: Command): void {
  const options = [
    new Option("--teleport-log-dir <dir>", "follow the audit log that Teleport writes there"),
    new Option("--teleport-sessions-uri <uri>", "watch Teleport's recordings at this file://, s3:// or gs:// URI"),
    new Option("--teleport-sessions-interval <duration>", "how often (default: 5s, and 1m for a bucket)").argParser(
      durationMs,
    ),
    new Option("--ingest-port <number>", "be the collector of an event handler, on this port").argParser(portNumber),
    new Option("--ingest-host <address>", "the collector's address (default: as --host)").argParser(hostName),
    new Option("--ingest-cert <file>", "the collector's PEM certificate chain"),
    new Option("--ingest-key <file>", "that certificate's private key"),
    new Option("--ingest-ca <file>", "take events only from clients with a certificate from this authority"),
  ];
  for (const option of options) command.addOption(withVariable(option));
}

function collectorOptions(flags: FeedFlags): FeedOptions["collector"] {
  const { ingestPort: port, ingestCert: certFile, ingestKey: keyFile, ingestCa: clientCaFile } = flags;
  if (!certFile !== !keyFile) throw new CommandError("--ingest-cert and --ingest-key go together", EXIT.usage);
  if (clientCaFile && !certFile) throw new CommandError("--ingest-ca needs --ingest-cert", EXIT.usage);
  if (port === undefined) {
    if (certFile || flags.ingestHost) throw new CommandError("the collector needs --ingest-port", EXIT.usage);
    return undefined;
  }
  return {
    host: flags.ingestHost ?? flags.host,
    port,
    tls: certFile && keyFile ? { certFile, keyFile, clientCaFile: clientCaFile || undefined } : undefined,
    rateLimit: flags.ingestRateLimit,
    anonymousRateLimit: flags.anonymousRateLimit,
    // No flag, as every user of the host could read it.
    secret: process.env.GATEHOUSE_INGEST_SECRET || undefined,
  };
}

export function feedOptions(flags: FeedFlags): FeedOptions {
  return {
    logDir: flags.teleportLogDir,
    sessionsUri: flags.teleportSessionsUri,
    sessionsIntervalMs: flags.teleportSessionsInterval,
    collector: collectorOptions(flags),
  };
}
