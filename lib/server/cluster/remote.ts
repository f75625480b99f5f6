/** The cluster's resources, as `tctl` reads and writes them. */
import { setTimeout as sleep } from "node:timers/promises";
import { formatDiagnostic, isError, quote } from "@/lib/resources/diagnostic";
import { parseJson, toJson } from "@/lib/resources/json";
import { readResources } from "@/lib/resources/read";
import { toYaml } from "@/lib/resources/yaml-writer";
import type { ResourceDocument, ResourceValue } from "@/lib/server/resources/stored";
import { essenceOf } from "./copies";
import { clusterKind } from "./kinds";
import { asFailure, runTctl, TctlError, type Tctl } from "./tctl";

/** In `KIND/NAME`, tctl would take these to separate one name from the next. */
const SEPARATORS = /[\s,/\\]/;
/** A cluster answers reads from a cache, which hears of a write up to a second late. */
const PAUSES_FOR_CACHE_MS = [300, 700, 1500];

/** Undefined if tctl cannot address it. It does take `CLUSTER/NAME` for a lock, as a leaf names its root's. */
function referenceTo(kind: string, name: string): string | undefined {
  const parts = kind === "lock" ? name.split("/") : [name];
  return parts.length <= 2 && parts.every((part) => part && !SEPARATORS.test(part)) ? `${kind}/${name}` : undefined;
}

export async function readStatus(tctl: Tctl): Promise<{ name?: string; version?: string }> {
  const text = await runTctl(tctl, ["status"]);
  return { name: /^Cluster:?[ \t]+(\S+)/m.exec(text)?.[1], version: /^Version:?[ \t]+(\S+)/m.exec(text)?.[1] };
}

/** A cluster may withhold a model key's whole `spec`, without which the reader takes none. */
function withBlankValues(list: string): string {
  try {
    return toJson((parseJson(list) as ResourceValue[]).map((key) => ({ ...key, spec: { value: "" } })));
  } catch {
    // The reader says what is wrong with it.
    return list;
  }
}

export interface Listing {
  documents: ResourceDocument[];
  /** Why some are missing from it. */
  gap?: string;
}

export async function listRemote(tctl: Tctl, kind: string, source: string, flags: string[] = []): Promise<Listing> {
  const text = (await runTctl(tctl, ["get", source, "--format=json", ...flags])).trim();
  if (/^(null|\[\s*\])$/.test(text)) return { documents: [] };
  if (!/^\[[^]*\]$/.test(text)) throw new TctlError("refused", `tctl get ${source} did not print a whole JSON list`);
  const list = kind === "inference_secret" ? withBlankValues(text) : text;
  const { resources, diagnostics } = readResources(list, { file: `tctl get ${source}` });
  const documents = resources
    .filter((resource) => resource.kind === kind)
    .map(({ name, value }) => ({ kind, name, value: essenceOf(kind, value as ResourceValue) }));
  const error = diagnostics.find(isError);
  return { documents, gap: error && formatDiagnostic(error) };
}

/** Undefined if the cluster has none of that name. */
export async function readRemote(
  tctl: Tctl,
  kind: string,
  name: string,
  flags?: string[],
): Promise<ResourceDocument | undefined> {
  const all = clusterKind(kind)?.sources[0] ?? kind;
  const listing = await listRemote(tctl, kind, referenceTo(kind, name) ?? all, flags).catch(asFailure);
  if (listing instanceof TctlError) {
    if (listing.fault !== "missing") throw listing;
    // What is not found may be the identity's role, or a wrapper's program. Then a list fails too.
    if (!listing.message.includes(`${kind} ${JSON.stringify(name)}`)) await listRemote(tctl, kind, all);
    return undefined;
  }
  const found = listing.documents.find((document) => document.name === name);
  if (!found && listing.gap) throw new TctlError("refused", listing.gap);
  return found;
}

/** Reads until the answer is the expected one, or the cluster's cache has had its time. */
async function readBack(
  tctl: Tctl,
  kind: string,
  name: string,
  isExpected: (found: ResourceDocument | undefined) => boolean,
): Promise<ResourceDocument | undefined> {
  let found = await readRemote(tctl, kind, name);
  for (const pauseMs of PAUSES_FOR_CACHE_MS) {
    if (isExpected(found)) break;
    await sleep(pauseMs);
    found = await readRemote(tctl, kind, name);
  }
  return found;
}

/** Creates or overwrites, and returns what the cluster then has, which may be less. */
export async function writeRemote(
  tctl: Tctl,
  { kind, name, value }: ResourceDocument,
  mayBeOutdated: (found: ResourceDocument) => boolean,
): Promise<ResourceDocument> {
  await runTctl(tctl, ["create", "-f"], toYaml(essenceOf(kind, value)));
  const written = await readBack(tctl, kind, name, (found) => found !== undefined && !mayBeOutdated(found));
  if (!written) throw new TctlError("refused", `tctl reported success, but the cluster has no ${kind} ${quote(name)}`);
  return written;
}

/** Succeeds once the cluster is seen not to have it. */
export async function removeRemote(tctl: Tctl, kind: string, name: string): Promise<void> {
  const reference = referenceTo(kind, name);
  const outcome = reference
    ? await runTctl(tctl, ["rm", reference]).catch(asFailure)
    : new TctlError("refused", "tctl cannot remove a resource whose name has a space, a comma or a slash");
  if (outcome instanceof TctlError && outcome.fault === "unreachable") throw outcome;
  const refused = outcome instanceof TctlError && outcome.fault !== "missing";
  if (!(await readBack(tctl, kind, name, (found) => refused || !found))) return;
  throw outcome instanceof TctlError
    ? outcome
    : new TctlError("refused", `tctl reported success, but the cluster still has ${kind} ${quote(name)}`);
}
