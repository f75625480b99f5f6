import type { FieldPath } from "./diagnostic";
import { TextError } from "./text";
import { isRecord, type Value } from "./value";
import { type Place, type Places, readYaml } from "./yaml-reader";

interface Layout {
  text: string;
  root: Value;
  places: Places;
}

// Places are worked out on demand, by reading the document again. Questions come in runs about one document.
let latest: Layout | undefined;

function layoutOf(text: string): Layout {
  if (latest?.text === text) return latest;
  const places: Places = new Map();
  try {
    latest = { text, places, root: readYaml(text, undefined, places).value };
  } catch (error) {
    // A few JSON strings are not valid YAML. Their fields are then placed at the start of the document.
    if (!(error instanceof TextError)) throw error;
    latest = { text, places, root: null };
  }
  return latest;
}

/**
 * The offsets of a field, from its key to the end of its value, in the text of one document. For a field that is not
 * written there, the key of the nearest one around it.
 */
export function locateIn(text: string, path: FieldPath): [start: number, end: number] {
  const { root, places } = layoutOf(text);
  let value: unknown = root;
  let place: Place | undefined;
  for (const step of path) {
    // A list of one may be written as its element.
    if (place && step === 0 && !Array.isArray(value)) break;
    const key = isRecord(value) ? spellingIn(value, String(step)) : step;
    const inner = places.get(value as object)?.get(key);
    if (!inner) return place ? [place.start, place.keyEnd] : firstLine(text);
    place = inner;
    value = (value as Record<string | number, unknown>)[key];
  }
  if (!place) return firstLine(text);
  return [place.start, place.start + text.slice(place.start, place.end).trimEnd().length];
}

function spellingIn(record: Record<string, unknown>, name: string): string {
  if (Object.hasOwn(record, name)) return name;
  return Object.keys(record).find((key) => key.toLowerCase() === name) ?? name;
}

function firstLine(text: string): [start: number, end: number] {
  const line = /^([ \t]*)[^\s#].*/m.exec(text);
  return line ? [line.index + line[1]!.length, line.index + line[0].length] : [0, 0];
}
