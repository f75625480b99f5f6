/** The cluster's resources, as `tctl` reads and writes them. */
import { formatDiagnostic, isError, quote } from "@/lib/resources/diagnostic";
import { parseJson, toJson } from "@/lib/resources/json";
import { readResources } from "@/lib/resources/read";
import { toYaml } from "@/lib/resources/yaml-writer";
import type { ResourceDocument, ResourceValue } from "@/lib/server/resources/stored";
import { essenceOf } from "./copies";
import { asFailure, runTctl, TctlError, type Tctl } from "./tctl";

/** In `KIND/NAME`, tctl would take these to separate one name from the next. */
const SEPARATORS = /[\s,/\\]/;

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
  const listing = await listRemote(tctl, kind, SEPARATORS.test(name) ? kind : `${kind}/${name}`, flags).catch(
    asFailure,
  );
  if (listing instanceof TctlError) {
    if (listing.fault === "missing") return undefined;
    throw listing;
  }
  const found = listing.documents.find((document) => document.name === name);
  if (!found && listing.gap) throw new TctlError("refused", listing.gap);
  return found;
}

/** Creates or overwrites, and returns what the cluster then has, which may be less. */
export async function writeRemote(tctl: Tctl, { kind, name, value }: ResourceDocument): Promise<ResourceDocument> {
  await runTctl(tctl, ["create", "-f"], toYaml(essenceOf(kind, value)));
  const written = await readRemote(tctl, kind, name);
  if (!written) throw new TctlError("refused", `tctl reported success, but the cluster has no ${kind} ${quote(name)}`);
  return written;
}

/** Succeeds once the cluster is seen not to have it. */
export async function removeRemote(tctl: Tctl, kind: string, name: string): Promise<void> {
  const outcome = SEPARATORS.test(name)
    ? new TctlError("refused", "tctl cannot remove a resource whose name has a space, a comma or a slash")
    : await runTctl(tctl, ["rm", `${kind}/${name}`]).catch(asFailure);
  if (outcome instanceof TctlError && outcome.fault === "unreachable") throw outcome;
  if (!(await readRemote(tctl, kind, name))) return;
  throw outcome instanceof TctlError
    ? outcome
    : new TctlError("refused", `tctl reported success, but the cluster still has ${kind} ${quote(name)}`);
}
