import { randomBytes } from "node:crypto";
import { slicesOf } from "@/lib/common/lists";
import { parseJson } from "@/lib/resources/json";
import { toYaml } from "@/lib/resources/yaml-writer";
import { storable } from "@/lib/server/store/bulk";
import type { Reader, Row } from "@/lib/server/store/store";

export type ResourceValue = Record<string, unknown>;

/** A resource on its way in. What the reader returns is one. */
export interface ResourceDocument {
  kind: string;
  name: string;
  value: ResourceValue;
  /** YAML for this value alone, as its author wrote it. */
  text?: string;
  /** By field, once the write path has taken them out of `value` and `text`. */
  secrets?: ReadonlyMap<string, string>;
}

export interface StoredResource {
  kind: string;
  name: string;
  title: string;
  /** Gatehouse's own. A `metadata.revision` inside `value` is a cluster's, and is only data here. */
  revision: string;
  value: ResourceValue;
  source?: string;
  preset: boolean;
  updatedAt: Date;
  updatedBy: string;
}

export function newRevision(): string {
  return `gh-${randomBytes(10).toString("hex")}`;
}

export function isOwnRevision(revision: unknown): revision is string {
  return typeof revision === "string" && /^gh-[0-9a-f]{20}$/.test(revision);
}

export function fromRow({ body, source, search, ...rest }: Row.Resource): StoredResource {
  return { ...rest, value: parseJson(body) as ResourceValue, source: source ?? undefined };
}

/** The author's own text where there is one, comments included. */
export function yamlOf({ value, source }: Pick<StoredResource, "value" | "source">): string {
  return source ?? toYaml(value);
}

const NAMES_PER_QUERY = 900;

/** All of the kind, or those of these names. No `load` here checks a permission: they are for services that have. */
export async function loadRows({ db }: Reader, kind: string, names?: readonly string[]): Promise<Row.Resource[]> {
  if (!names) return db.resource.findMany({ where: { kind }, orderBy: { name: "asc" } });
  const rows: Row.Resource[] = [];
  for (const some of slicesOf(names, NAMES_PER_QUERY)) {
    const name = { in: some.map(storable) };
    rows.push(...(await db.resource.findMany({ where: { kind, name } })));
  }
  return rows;
}

/** By name. */
export async function loadNamed(
  reader: Reader,
  kind: string,
  names: readonly string[],
): Promise<Map<string, StoredResource>> {
  return new Map((await loadRows(reader, kind, names)).map((row) => [row.name, fromRow(row)]));
}

export async function loadOne(reader: Reader, kind: string, name: string): Promise<StoredResource | undefined> {
  return (await loadNamed(reader, kind, [name])).get(name);
}

export async function loadAll(reader: Reader, kind: string): Promise<StoredResource[]> {
  return (await loadRows(reader, kind)).map(fromRow);
}
