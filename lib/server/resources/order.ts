import type { StoredResource } from "./stored";

/** As both engines sort. `<` goes by UTF-16 units, and would put an emoji before the last letters of the basic plane. */
function byCodePoint(first: string, second: string): number {
  let at = 0;
  while (at < first.length && first.charCodeAt(at) === second.charCodeAt(at)) at++;
  return (first.codePointAt(at) ?? -1) - (second.codePointAt(at) ?? -1);
}

export function byName(first: StoredResource, second: StoredResource): number {
  return byCodePoint(first.name, second.name);
}

export function byTitle(first: StoredResource, second: StoredResource): number {
  return byCodePoint(first.title, second.title) || byName(first, second);
}

export function byUpdate(first: StoredResource, second: StoredResource): number {
  return first.updatedAt.getTime() - second.updatedAt.getTime() || byName(first, second);
}
