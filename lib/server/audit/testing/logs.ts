import { readdirSync, readFileSync } from "node:fs";
import { filterSchema, type FilterParams } from "@/lib/audit/filter";
import { importEvents } from "@/lib/server/audit/import";
import { allPages, type Paging } from "@/lib/server/audit/search";
import type { Context } from "@/lib/server/context";
import { fixturePath } from "@/lib/testing/fixtures";

export const CLUSTER_LOG_DIR = fixturePath("cluster/audit");
const CLUSTER_LOG_PATH = `${CLUSTER_LOG_DIR}/${readdirSync(CLUSTER_LOG_DIR, { recursive: true }).find((name) => name.endsWith(".log"))}`;
export const CLUSTER_LOG = readFileSync(CLUSTER_LOG_PATH, "utf8");
export const CLUSTER_LINES = CLUSTER_LOG.trimEnd().split("\n");

export async function* inChunks(content: string | Uint8Array, size = 1000) {
  const bytes = Buffer.from(content);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

export function jsonLines(events: object[]) {
  return events.map((event) => `${JSON.stringify(event)}\n`).join("");
}

export function importLog(context: Context, log: string | Uint8Array | object[]) {
  return importEvents(context, inChunks(Array.isArray(log) ? jsonLines(log) : log, 65_536));
}

export async function foundLines(context: Context, params: FilterParams = {}, order: Paging["order"] = "newest") {
  const lines: string[] = [];
  for await (const page of allPages(context, filterSchema.parse(params), order)) lines.push(...page);
  return lines;
}

export async function found(context: Context, params?: FilterParams, order?: Paging["order"]) {
  return (await foundLines(context, params, order)).map((line) => JSON.parse(line));
}
