import { withParams } from "@/components/ui/search-params";
import type { Dialect } from "@/lib/rbac/types";

/** One side of a comparison: stored roles by name, or pasted text, which wins when it is there. */
export interface Side {
  names?: string[];
  yaml?: string;
}

export interface CompareAddress {
  first: Side;
  second: Side;
  dialect: Dialect;
}

/** Pasted text goes in the fragment: it may be long, and it then reaches no server and no log. */
export function comparePath(first: Side, second: Side = {}, dialect: Dialect = "teleport"): string {
  const path = withParams("/compare", {
    first: first.names,
    second: second.names,
    dialect: dialect === "teleport" ? undefined : dialect,
  });
  const pasted = new URLSearchParams();
  if (first.yaml !== undefined) pasted.set("first", first.yaml);
  if (second.yaml !== undefined) pasted.set("second", second.yaml);
  return pasted.size > 0 ? `${path}#${pasted}` : path;
}

export function readCompareAddress(search: string, hash: string): CompareAddress {
  const query = new URLSearchParams(search);
  const pasted = new URLSearchParams(hash.replace(/^#/, ""));
  const side = (name: string): Side => ({
    names: [...new Set(query.getAll(name))],
    yaml: pasted.get(name) ?? undefined,
  });
  return {
    first: side("first"),
    second: side("second"),
    dialect: query.get("dialect") === "rbac-linter" ? "rbac-linter" : "teleport",
  };
}
