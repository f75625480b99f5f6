import { resourceLabels } from "@/lib/resources/labels";
import { fieldOf } from "@/lib/resources/value";
import { storable } from "@/lib/server/store/bulk";
import type { ResourceValue } from "./stored";

/** Prisma hands `contains` to LIKE unescaped, so LIKE's special characters become their full-width twins. */
const LIKE_TWINS: Record<string, string> = { "%": "％", _: "＿", "\\": "＼" };

function fold(text: string): string {
  return storable(text.toLowerCase()).replace(/[%_\\]/g, (special) => LIKE_TWINS[special] ?? special);
}

function stringsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(stringsIn) : [];
}

/** The name, the description, each label as `key=value` and `key:value`, and every string of the spec. */
export function searchText(value: ResourceValue): string {
  const metadata = fieldOf(value, "metadata");
  const labels = [...resourceLabels(value)].flatMap(([key, text]) => [`${key}=${text}`, `${key}:${text}`]);
  const strings = stringsIn([fieldOf(metadata, "name"), fieldOf(metadata, "description"), fieldOf(value, "spec")]);
  return fold([...new Set([...strings, ...labels])].join("\n"));
}

const MAX_TERMS = 20;

/** The words that must all be in a resource's search text. */
export function searchTerms(query: string): string[] {
  return fold(query).split(/\s+/).filter(Boolean).slice(0, MAX_TERMS);
}
