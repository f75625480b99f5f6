/** The life of `gatehouse serve`: the order in which its parts start and stop. */
import { once } from "node:events";
import { access, constants, readFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Command } from "commander";
import { CommandError, EXIT } from "@/lib/cli/exit";
import { feedOptions } from "@/lib/cli/feed-options";
import { print } from "@/lib/cli/output";
import { periodsOf } from "@/lib/cli/retention-options";
import { onHost } from "@/lib/cli/target";
import { tctlOf } from "@/lib/cli/tctl-options";
import { isLoopback } from "@/lib/common/urls";
import { issueSetupLink } from "@/lib/server/auth/enrolment";
import { startBackground } from "@/lib/server/background";
import { LINK_DUTY } from "@/lib/server/cluster/link";
import { rememberUrl } from "@/lib/server/console-url";
import type { Context } from "@/lib/server/context";
import { diskFaultIn } from "@/lib/server/disk-faults";
import { tryCollectorPort } from "@/lib/server/feeds/collector";
import { feedDuties, startFeeds, type Feeds } from "@/lib/server/feeds/start";
import { serveConsole, type RunningConsole } from "@/lib/server/http/serve";
import { log, logFault } from "@/lib/server/log";
import { processMetrics } from "@/lib/server/metrics/instruments";
import { joinReplicas, type ReplicaSettings } from "@/lib/server/replicas/join";
import { holdsOnlyPresets } from "@/lib/server/resources/queries";
import { retentionJobs } from "@/lib/server/retention/jobs";
import { loadSampleData } from "@/lib/server/sample/load";
import { arrangeSampleSignOn } from "@/lib/server/sample/sign-on";
import { checkSecretKey } from "@/lib/server/secrets/check";
import type { Store } from "@/lib/server/store/store";
import { version } from "@/package.json";
import type { ServeFlags } from "./options";

/** Every chunk of the bundle sits directly in dist/. */
const PACKAGE_ROOT = fileURLToPath(new URL("..", import.meta.url));

/** SQLite would open such a store for reading, and the first sign-in would be the first to hear of it. */
async function requireWritable({ dataDir, engine }: Store): Promise<void> {
  for (const path of engine === "sqlite" ? [dataDir, join(dataDir, "gatehouse.db")] : [dataDir]) {
    await access(path, constants.W_OK).catch((cause: Error) => {
      const reason = diskFaultIn(cause)?.message ?? cause.message;
      throw new CommandError(`cannot write to ${path}: ${reason}. --data-dir chooses another place`, EXIT.failed);
    });
  }
}

async function replicaSettings(flags: ServeFlags): Promise<ReplicaSettings> {
  const duties = [...feedDuties(feedOptions(flags)), ...(flags.tctl ? [LINK_DUTY] : [])];
  // Under --dev there may be no build.
  const build = await readFile(join(PACKAGE_ROOT, ".next", "BUILD_ID"), "utf8").catch(() => undefined);
  return { ...flags, duties, build };
}

async function loadDemo(context: Context): Promise<void> {
  if (await holdsOnlyPresets(context)) await loadSampleData(context);
  else log.warn("The console is not empty, so no sample data was added.");
}

async function announce(context: Context, flags: ServeFlags, listening: string, collectorUrl?: string): Promise<void> {
  const { store } = context;
  const url = flags.publicUrl ?? listening;
  // On a full disk the console can still be read, and locks still be checked.
  await rememberUrl(store.dataDir, url).catch(logFault);
  const sample = await arrangeSampleSignOn(context, { url, demo: flags.demo });
  const setup = await issueSetupLink(store);
  const lines = [`Gatehouse is listening on ${listening}`];
  if (collectorUrl) lines.push(`The collector for an event handler is at ${collectorUrl}`);
  if (sample) lines.push(`A sample identity provider, which asks for no password, is at ${sample.issuer}`);
  if (setup)
    lines.push("", "Open this link to create the first administrator. It works once:", `  ${url}${setup.path}`);
  print(lines.join("\n"));

  const address = new URL(listening).host;
  log.info("started", { version, address, store: store.engine, dataDir: store.dataDir, pid: process.pid });
  if (!url.startsWith("https:") && !isLoopback(flags.host)) {
    log.warn("passwords will cross the network unencrypted; use --tls-cert, or a proxy and --public-url");
  }
  if (collectorUrl?.startsWith("http:") && !isLoopback(flags.ingestHost ?? flags.host)) {
    log.warn("the collector's secret and events will cross the network unencrypted; use --ingest-cert");
  }
}

async function serve(context: Context, flags: ServeFlags, stopping: AbortSignal): Promise<void> {
  const { store } = context;
  await requireWritable(store);
  const { tlsCert: certFile, tlsKey: keyFile } = flags;
  let running: RunningConsole | undefined;
  let feeds: Feeds | undefined;
  let leaveReplicas: (() => Promise<void>) | undefined;
  let stopBackground: (() => Promise<void>) | undefined;

  // The console has its port by now. A start that fails on the collector's must not have stored its settings.
  async function prepare(): Promise<void> {
    const { collector } = feedOptions(flags);
    if (collector) await tryCollectorPort(collector);
    leaveReplicas = await joinReplicas(store, await replicaSettings(flags));
    const keyProblem = await checkSecretKey(store);
    if (keyProblem) log.error(keyProblem);
    if (flags.demo) await loadDemo(context);
    if (stopping.aborted) return;
    // A feed would skip, for good, whatever is past the period of the last start.
    const retention = await retentionJobs(store, periodsOf(flags));
    feeds = await startFeeds(store, feedOptions(flags));
    stopBackground = await startBackground(store, {
      ...flags,
      tctl: tctlOf(flags),
      retention,
      threadScript: new URL("store-thread.js", import.meta.url),
    });
  }

  try {
    running = await serveConsole(store, {
      ...flags,
      tls: certFile && keyFile ? { certFile, keyFile, clientCaFile: flags.tlsClientCa } : undefined,
      packageRoot: PACKAGE_ROOT,
      prepare,
    });
    if (!stopping.aborted) await announce(context, flags, running.url, feeds?.collectorUrl);
    if (!stopping.aborted) await once(stopping, "abort");
  } finally {
    // Requests need the threads, so those go last.
    await Promise.all([running?.close(), feeds?.close()]);
    await stopBackground?.();
    await leaveReplicas?.();
  }
}

/** Returns once the server has stopped. */
export async function runServer(command: Command, flags: ServeFlags, stopping: AbortSignal): Promise<void> {
  processMetrics();
  // Unlike a command, the server has more to do than print.
  process.stdout.removeAllListeners("error").on("error", logFault);
  // Opening may wait long for a database, and leaves nothing half done.
  const leave = (): never => process.exit();
  if (stopping.aborted) return;
  stopping.addEventListener("abort", leave);
  await onHost(command, (context) => {
    stopping.removeEventListener("abort", leave);
    return serve(context, flags, stopping);
  });
}
