/** A resource's text together with where each of its parts is written, for code that changes or marks the text. */
import type { FieldPath } from "./diagnostic";
import { splitDocuments } from "./documents";
import { childOf } from "./edits";
import { TextError } from "./text";
import { isRecord, type Value } from "./value";
import { type Places, readYaml } from "./yaml-reader";

/** A map's entry from its key on, or a list's item after its dash. Offsets are in the whole text. */
export interface Entry {
  start: number;
  /** The same as `start` for a list's item. */
  keyEnd: number;
  /** Past the colon, and past any comment, anchor or tag. */
  valueStart: number;
  end: number;
}

const BEFORE_VALUE = /(?:\s*:)?(?:\s|#.*|[&!]\S+)*/y;

export class YamlLayout {
  private constructor(
    readonly text: string,
    readonly value: Record<string, Value>,
    private readonly places: Places,
    private readonly offset: number,
  ) {}

  /** Of the first document that holds a map, valid as a resource or not. Undefined when the YAML is broken. */
  static of(text: string): YamlLayout | undefined {
    try {
      for (const { start, end } of splitDocuments(text)) {
        const places: Places = new Map();
        const { value } = readYaml(text.slice(start, end), undefined, places);
        if (isRecord(value)) return new YamlLayout(text, value, places, start);
      }
    } catch (error) {
      if (!(error instanceof TextError)) throw error;
    }
    return undefined;
  }

  /** The path must be spelled as in the text. */
  entry(path: FieldPath): Entry | undefined {
    const step = path.at(-1);
    const container = path.slice(0, -1).reduce<unknown>(childOf, this.value);
    const place = step === undefined ? undefined : this.places.get(container as object)?.get(step);
    if (!place) return undefined;
    const start = this.offset + place.start;
    const end = start + this.text.slice(start, this.offset + place.end).trimEnd().length;
    if (typeof step === "number") return { start, keyEnd: start, valueStart: start, end };
    const keyEnd = this.offset + place.keyEnd;
    return { start, keyEnd, valueStart: Math.min(this.skipToValue(keyEnd), end), end };
  }

  /** The entries of the map or list at this path, in the order of the text. */
  entriesIn(path: FieldPath): Entry[] {
    const steps = this.places.get(path.reduce<unknown>(childOf, this.value) as object)?.keys() ?? [];
    return [...steps].flatMap((step) => this.entry([...path, step]) ?? []).sort((a, b) => a.start - b.start);
  }

  /** Whether what is at this path is written in brackets, or lies inside some. */
  isFlow(path: FieldPath): boolean {
    if (path.length === 0) return this.text[this.skipToValue(this.offset)] === "{";
    const entry = this.entry(path);
    return (entry !== undefined && /[[{]/.test(this.text.charAt(entry.valueStart))) || this.isFlow(path.slice(0, -1));
  }

  private skipToValue(from: number): number {
    BEFORE_VALUE.lastIndex = from;
    BEFORE_VALUE.test(this.text);
    return BEFORE_VALUE.lastIndex;
  }
}
