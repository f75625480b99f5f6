import { oneOf, withParams } from "@/components/ui/search-params";
import { ASPECTS, type AspectName } from "@/lib/prover/types";
import { DIALECTS, type Dialect } from "@/lib/rbac/types";

/** One side of a comparison: stored roles by name, or pasted text, which wins when it is there. */
export interface Choice {
  names?: string[];
  yaml?: string;
}

export interface CompareAddress {
  first: Choice;
  second: Choice;
  dialect: Dialect;
  /** Without one, the first that differs is shown. */
  aspect?: AspectName;
}

/** Pasted text goes in the fragment: it may be long, and it then reaches no server and no log. */
export function pathOf({ first, second, dialect, aspect }: CompareAddress): string {
  const query = {
    first: first.names,
    second: second.names,
    dialect: dialect === "teleport" ? undefined : dialect,
    aspect,
  };
  const pasted = new URLSearchParams();
  if (first.yaml !== undefined) pasted.set("first", first.yaml);
  if (second.yaml !== undefined) pasted.set("second", second.yaml);
  return withParams("/compare", query) + (pasted.size > 0 ? `#${pasted}` : "");
}

export function comparePath(first: Choice, second: Choice = {}): string {
  return pathOf({ first, second, dialect: "teleport" });
}

export function readCompareAddress(url: string): CompareAddress {
  const { searchParams: query, hash } = new URL(url, "http://localhost");
  const pasted = new URLSearchParams(hash.slice(1));
  const choice = (side: string): Choice => ({
    names: [...new Set(query.getAll(side))],
    yaml: pasted.get(side) ?? undefined,
  });
  return {
    first: choice("first"),
    second: choice("second"),
    dialect: oneOf(query.get("dialect"), DIALECTS),
    aspect: ASPECTS.find((name) => name === query.get("aspect")),
  };
}
