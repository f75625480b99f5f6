/** Builds one YAML document's value the way Teleport does on its way to JSON. */
import { type AliasEvent, type Event, EVENT_ID, getScalarValue, SCALAR_STYLE, type ScalarEvent } from "js-yaml";
import { quote } from "./diagnostic";
import { MAX_ALIASED_LENGTH, MAX_DEPTH } from "./limits";
import { TextError, type TextProblem } from "./text";
import { isRecord, setOwn, type Value } from "./value";
import {
  parseYamlEvents,
  refuseHiddenLines,
  TEMPLATE_HINT,
  TOO_DEEP,
  WILDCARD_HINT,
  type YamlEvents,
} from "./yaml-events";
import { keyName, resolvePlain, type Scalar } from "./yaml-scalars";

/** Where a list item, or a map entry from its key on, is written. */
export interface Place {
  start: number;
  keyEnd: number;
  end: number;
}

/** By container, then by key or index. An alias shares its anchor's container, and so its places. */
export type Places = Map<object, Map<string | number, Place>>;

export interface YamlDocument {
  value: Value;
  warnings: TextProblem[];
  aliasedLength: number;
}

/** Throws `TextError`. Fills `places` if given, which costs about as much again. */
export function readYaml(text: string, aliasBudget = MAX_ALIASED_LENGTH, places?: Places): YamlDocument {
  const yaml = parseYamlEvents(text);
  refuseHiddenLines(yaml);
  const builder = new Builder(yaml, aliasBudget, places);
  return { value: builder.document(), warnings: builder.warnings, aliasedLength: builder.aliasedLength };
}

type Mapping = Record<string, Value>;
type NodeEvent = Exclude<Event, { type: typeof EVENT_ID.DOCUMENT | typeof EVENT_ID.POP }>;

class Builder {
  readonly warnings: TextProblem[] = [];
  aliasedLength = 0;
  private readonly anchors = new Map<string, Value>();
  private next = 1;
  /** The extent of the node read last. An empty node leaves it as it was. */
  private start = 0;
  private end = 0;

  constructor(
    private readonly yaml: YamlEvents,
    private readonly aliasBudget: number,
    private readonly places?: Places,
  ) {}

  document(): Value {
    if (this.yaml.events.length === 0) return null;
    const value = this.node(0);
    if (this.next + 1 < this.yaml.events.length) this.fail("syntax", "a --- line must come before the next document");
    return value;
  }

  private node(depth: number): Value {
    const event = this.yaml.events[this.next++] as NodeEvent;
    if (event.type === EVENT_ID.ALIAS) return this.alias(event, depth);

    let value: Value;
    if (event.type === EVENT_ID.SCALAR) value = this.scalar(event);
    else {
      if (depth >= MAX_DEPTH)
        throw new TextError({ code: "too-deep", message: TOO_DEEP, start: this.yaml.original(event.start) });
      this.end = event.start;
      value = event.type === EVENT_ID.MAPPING ? this.mapping(depth + 1) : this.sequence(depth + 1);
      this.start = event.start;
      if (this.places) this.includeClosingBracket();
    }
    if (event.anchorStart >= 0) this.anchors.set(this.yaml.source.slice(event.anchorStart, event.anchorEnd), value);
    return value;
  }

  private scalar(event: ScalarEvent): Scalar {
    const text = getScalarValue(this.yaml.source, event);
    if (event.valueStart >= 0) {
      const quotes = event.style === SCALAR_STYLE.SINGLE_QUOTED || event.style === SCALAR_STYLE.DOUBLE_QUOTED ? 1 : 0;
      this.start = event.valueStart - quotes;
      this.end = event.valueEnd + quotes;
    }
    if (event.tagStart >= 0) return this.tagged(this.yaml.source.slice(event.tagStart, event.tagEnd), text);
    const value = event.style === SCALAR_STYLE.PLAIN ? resolvePlain(text) : text;
    if (typeof value === "number" && !Number.isFinite(value)) {
      this.fail("invalid-value", `${text} is a number that JSON cannot hold`, "put it in quotes");
    }
    return value;
  }

  private tagged(tag: string, text: string): Scalar {
    if (/^!!(int|float|bool|null)$/.test(tag)) return resolvePlain(text);
    if (tag === "!!binary") this.fail("syntax", "!!binary is not supported", "write the text itself, in quotes");
    if (tag !== "!!str") {
      this.warn("ignored-tag", `${quote(tag)} is read as a YAML tag and dropped`, "to keep it, quote the whole value");
    }
    return text;
  }

  private sequence(depth: number): Value[] {
    const items: Value[] = [];
    while (!this.closes()) {
      items.push(this.node(depth));
      if (this.places) this.record(items, items.length - 1, this.place(this.start, this.end));
    }
    return items;
  }

  private mapping(depth: number): Mapping {
    const mapping: Mapping = {};
    let mergedKeys: Set<string> | undefined;
    while (!this.closes()) {
      const event = this.yaml.events[this.next]!;
      const key = this.key(depth);
      const { start, end: keyEnd } = this;
      if (key === "<<" && event.type === EVENT_ID.SCALAR && event.style === SCALAR_STYLE.PLAIN) {
        this.merge(mapping, this.node(depth), (mergedKeys ??= new Set()));
        continue;
      }
      if (Object.hasOwn(mapping, key) && !mergedKeys?.delete(key)) {
        const hint = depth === 1 ? "if another resource starts here, put a --- line before it" : undefined;
        this.warn("duplicate-key", `${quote(key)} is repeated, and replaces what it held before`, hint);
      }
      setOwn(mapping, key, this.node(depth));
      if (this.places) this.record(mapping, key, this.place(start, keyEnd));
    }
    return mapping;
  }

  private key(depth: number): string {
    const key = this.node(depth);
    if (typeof key === "string") return key;
    if (key === null) this.fail("syntax", "a key cannot be null", "put it in quotes");
    if (typeof key === "object") this.fail("syntax", "a key cannot be a map or a list", TEMPLATE_HINT);
    const written = this.yaml.source.slice(this.start, this.end);
    const name = keyName(key, written);
    if (name !== written) {
      this.warn("rewritten-key", `Teleport reads the key ${quote(written)} as ${quote(name)}`, "put it in quotes");
    }
    return name;
  }

  /** go-yaml v2 merges on the spot, so unlike in the YAML standard, `<<` also replaces the keys written above it. */
  private merge(mapping: Mapping, merged: Value, mergedKeys: Set<string>): void {
    for (const source of Array.isArray(merged) ? merged.toReversed() : [merged]) {
      if (!isRecord(source)) this.fail("syntax", "<< can only merge a map or a list of maps");
      for (const key of Object.keys(source)) {
        if (Object.hasOwn(mapping, key) && !mergedKeys.has(key)) {
          this.warn("duplicate-key", `this merge replaces ${quote(key)}, written above it`, "put << first");
        }
        mergedKeys.add(key);
        setOwn<Value>(mapping, key, source[key]!);
        const place = this.places?.get(source)?.get(key);
        if (place) this.record(mapping, key, place);
      }
    }
  }

  private alias(event: AliasEvent, depth: number): Value {
    const name = this.yaml.source.slice(event.anchorStart, event.anchorEnd);
    this.start = event.anchorStart - 1;
    this.end = event.anchorEnd;
    const value = this.anchors.get(name);
    if (value === undefined) this.fail("syntax", `no anchor above is called ${quote(name)}`, WILDCARD_HINT);
    this.charge(value, depth);
    return value;
  }

  /** Counts what an alias stands for, and stops as soon as that is too much. */
  private charge(value: Value, depth: number): void {
    if (depth > MAX_DEPTH) this.fail("too-deep", TOO_DEEP);
    this.aliasedLength += 8 + (typeof value === "string" ? value.length : 0);
    if (this.aliasedLength > this.aliasBudget) {
      this.fail("too-large", `aliases expand to more than ${MAX_ALIASED_LENGTH / 2 ** 20} MiB`);
    }
    if (typeof value !== "object" || value === null) return;
    for (const [key, item] of Object.entries(value)) {
      this.aliasedLength += key.length;
      this.charge(item, depth + 1);
    }
  }

  private closes(): boolean {
    const closes = this.yaml.events[this.next]!.type === EVENT_ID.POP;
    if (closes) this.next++;
    return closes;
  }

  /** Events say where a collection opens, but not where it closes. */
  private includeClosingBracket(): void {
    if (!"[{".includes(this.yaml.source[this.start]!)) return;
    const closing = /(?:[\s,:]|#.*\n)*[\]}]/y;
    closing.lastIndex = Math.max(this.end, this.start + 1);
    if (closing.test(this.yaml.source)) this.end = closing.lastIndex;
  }

  private place(start: number, keyEnd: number): Place {
    const { original } = this.yaml;
    return { start: original(start), keyEnd: original(keyEnd), end: original(this.end) };
  }

  private record(container: object, key: string | number, place: Place): void {
    const entries = this.places?.get(container) ?? new Map();
    this.places?.set(container, entries.set(key, place));
  }

  private problem(code: string, message: string, hint?: string): TextProblem {
    return { code, message, hint, start: this.yaml.original(this.start), end: this.yaml.original(this.end) };
  }

  private warn(code: string, message: string, hint?: string): void {
    this.warnings.push(this.problem(code, message, hint));
  }

  private fail(code: string, message: string, hint?: string): never {
    throw new TextError(this.problem(code, message, hint));
  }
}
