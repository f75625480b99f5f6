/** Files from the import page: read, previewed in a size that a page can show, and stored. */
import { formatDiagnostic, isError, quote, type Diagnostic } from "@/lib/resources/diagnostic";
import { readResources, type ReadResource } from "@/lib/resources/read";
import { decodeText } from "@/lib/resources/text";
import { toYaml } from "@/lib/resources/yaml-writer";
import type { Actor } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { holdsSelfLock, requireOwnName } from "@/lib/server/locks/self-lock";
import type { Store } from "@/lib/server/store/store";
import { importResources, previewImport, type ImportEntry } from "./import";
import { groupByKind } from "./plan";

export interface UploadedFile {
  name: string;
  bytes: Uint8Array;
}

/** The write path authorises each resource for this actor. */
interface Upload {
  actor: Actor;
  files: readonly UploadedFile[];
}

export type ImportStatus = ImportEntry["status"];

export interface PreviewEntry {
  kind: string;
  name: string;
  title: string;
  status: ImportStatus;
  /** YAML, printed alike on both sides so that only values differ. */
  before?: string;
  after: string;
}

export interface UploadPreview {
  /** `excerpt` is the line that it is about. */
  diagnostics: (Diagnostic & { excerpt?: string })[];
  /** Absent when there is an error, as nothing would be stored. */
  plan?: {
    counts: Record<ImportStatus, number>;
    kinds: { kind: string; count: number }[];
    /** The first few of each status: changed, then new, then unchanged. */
    entries: PreviewEntry[];
    fingerprint: string;
    /** The actor's name, if one of the resources is a lock that would be in force on them. */
    locksOut?: string;
  };
}

const ENTRIES_PER_STATUS = 200;
const EXCERPT_LENGTH = 160;

/** Where a name comes twice the last one wins, as it would in `tctl create -f`. */
function readFiles(files: readonly UploadedFile[]): {
  documents: ReadResource[];
  diagnostics: UploadPreview["diagnostics"];
} {
  const byName = new Map<string, ReadResource>();
  const diagnostics = files.flatMap(({ name: file, bytes }) => {
    const { resources, diagnostics: found } = readResources(bytes, { file, skipUnsupported: true });
    const repeated: ReadResource[] = [];
    for (const resource of resources) {
      const key = `${resource.kind}/${resource.name}`;
      if ((byName.get(key)?.file ?? file) !== file) repeated.push(resource);
      byName.set(key, resource);
    }
    if (repeated[0]) found.push(repeatedInFile(repeated[0], repeated.length - 1));
    if (resources.length === 0 && found.length === 0) {
      found.push({ severity: "warning", code: "empty", message: "this holds no resources", file });
    }
    const lines = found.length > 0 ? decodeText(bytes).text.split("\n") : [];
    return found.map((diagnostic) => ({ ...diagnostic, excerpt: excerptAt(lines, diagnostic) }));
  });
  return { documents: [...byName.values()], diagnostics };
}

function repeatedInFile(resource: ReadResource, others: number): Diagnostic {
  const subject = `the ${resource.kind} ${quote(resource.name)}${others > 0 ? ` and ${others} more are` : " is"}`;
  return {
    severity: "warning",
    code: "duplicate-name",
    message: `${subject} in an earlier file too`,
    hint: "the later file wins",
    file: resource.file,
    ...resource.locate(["metadata", "name"]),
  };
}

function excerptAt(lines: string[], { line, column = 1 }: Diagnostic): string | undefined {
  const start = column > EXCERPT_LENGTH / 2 ? column - 1 : 0;
  return line === undefined ? undefined : lines[line - 1]?.slice(start, start + EXCERPT_LENGTH).trim();
}

function countByStatus(entries: readonly ImportEntry[]): Record<ImportStatus, number> {
  const counts = { changed: 0, new: 0, unchanged: 0 };
  for (const { status } of entries) counts[status]++;
  return counts;
}

export async function previewFiles(store: Store, { actor, files }: Upload): Promise<UploadPreview> {
  const { documents, diagnostics } = readFiles(files);
  if (diagnostics.some(isError)) return { diagnostics };

  const { entries, fingerprint } = await previewImport({ store, actor }, documents);
  const shown = (["changed", "new", "unchanged"] as const).flatMap((wanted) =>
    entries.filter(({ status }) => status === wanted).slice(0, ENTRIES_PER_STATUS),
  );
  return {
    diagnostics,
    plan: {
      counts: countByStatus(entries),
      kinds: [...groupByKind(entries, ({ kind }) => kind)].map(([kind, group]) => ({ kind, count: group.length })),
      entries: shown.map(({ before, after, ...entry }) => ({
        ...entry,
        before: before && toYaml(before),
        after: toYaml(after),
      })),
      fingerprint,
      ...(holdsSelfLock(actor, documents) && { locksOut: actor.name }),
    },
  };
}

export async function importFiles(
  store: Store,
  { actor, files, fingerprint, confirmation }: Upload & { fingerprint: string; confirmation?: string },
): Promise<Record<ImportStatus, number>> {
  const { documents, diagnostics } = readFiles(files);
  if (diagnostics.some(isError))
    throw new ServiceError("invalid", diagnostics.filter(isError).map(formatDiagnostic).join("\n"));
  if (holdsSelfLock(actor, documents)) requireOwnName(actor, confirmation);
  return countByStatus(await importResources({ store, actor }, documents, { overwrite: true, fingerprint }));
}
