import type { Place } from "@/lib/rbac/matrix/directory";
import type { Member } from "@/lib/rbac/matrix/members";
import { toPairs } from "./subjects";

/** Keeps the items whose words hold every word of the search, in any case. */
export function searched<T>(
  items: readonly T[],
  search: string,
  wordsOf: (item: T) => readonly string[],
): readonly T[] {
  const terms = search.toLowerCase().split(/\s+/).filter(Boolean);
  if (terms.length === 0) return items;
  return items.filter((item) => {
    const text = wordsOf(item).join(" ").toLowerCase();
    return terms.every((term) => text.includes(term));
  });
}

export function memberWords({ name, roles, traits }: Member): string[] {
  return [name, ...roles, ...toPairs(traits)];
}

export function placeWords({ kind, title, metadata }: Place): string[] {
  return [`${kind}/${title}`, ...toPairs(metadata.labels)];
}
