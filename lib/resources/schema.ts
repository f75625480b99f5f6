/** Building blocks for zod schemas that decode the way Teleport's Go structs do. */
import { z } from "zod";
import { quote } from "./diagnostic";
import { parseDuration } from "./duration";
import { isRecord, setOwn } from "./value";

// zod would otherwise try `eval` in pages and workers, which the content security policy reports.
if ("location" in globalThis) z.config({ jitless: true });

/** A finding of a refinement. The message continues a sentence that starts with the field's path. */
export function complain(context: z.RefinementCtx, path: (string | number)[], message: string, hint?: string): void {
  context.addIssue({ code: "custom", path, message, params: { hint }, continue: true });
}

export type Struct<Shape extends z.ZodRawShape> = z.ZodPipe<z.ZodTransform, z.ZodObject<Shape>>;

/**
 * An object with known fields. Their names count in any case, null means unset, and unknown fields pass through
 * without showing in the type. `refine` runs even when other fields are wrong, so it must not trust their types.
 */
export function struct<Shape extends z.ZodRawShape>(
  shape: Shape,
  refine?: (value: Record<string, unknown>, context: z.RefinementCtx) => void,
): Struct<Shape> {
  const names = new Map(Object.keys(shape).map((name) => [name.toLowerCase(), name]));
  const object = z.looseObject(shape);
  const checked = refine ? object.superRefine(refine, { when: ({ value }) => isRecord(value) }) : object;
  return z.preprocess((input, context) => {
    if (!isRecord(input)) return input ?? {};
    const fields: Record<string, unknown> = {};
    for (const key of Object.keys(input)) {
      if (input[key] == null) continue;
      const name = names.get(key) ?? names.get(key.toLowerCase()) ?? key;
      if (Object.hasOwn(fields, name)) complain(context, [key], `repeats the field ${quote(name)} in another case`);
      setOwn(fields, name, input[key]);
    }
    return fields;
  }, checked) as unknown as Struct<Shape>;
}

/** A struct whose fields may all be left out. */
export function partial<Shape extends z.ZodRawShape>(
  shape: Shape,
  refine?: Parameters<typeof struct>[1],
): Struct<{ [Name in keyof Shape]: z.ZodOptional<Shape[Name]> }> {
  return struct(z.object(shape).partial().shape, refine);
}

/** The value schemas of dictionaries, for code that walks a schema. */
export const dictionaryEntries = new WeakMap<z.core.$ZodType, z.ZodType>();

/**
 * A map with keys of the user's choosing. The result has no prototype, so looking up `constructor` finds nothing
 * and `__proto__` is a key like any other, which `z.record` would drop.
 */
export function dictionary<Entry>(entry: z.ZodType<Entry>): z.ZodType<Record<string, Entry>> {
  const schema = z
    .unknown()
    .transform((input, context) => {
      const entries: Record<string, Entry> = Object.create(null);
      if (!isRecord(input)) {
        context.addIssue({ code: "invalid_type", expected: "object", input });
        return entries;
      }
      for (const key of Object.keys(input)) {
        const result = entry.safeParse(input[key]);
        if (result.success) entries[key] = result.data;
        else for (const issue of result.error.issues) context.addIssue({ ...issue, path: [key, ...issue.path] });
      }
      return entries;
    })
    .meta({ type: "object", additionalProperties: true });
  dictionaryEntries.set(schema, entry);
  return schema;
}

/** A string in a list or a map, where Go reads null as the empty one. */
export const text = z.preprocess((input) => input ?? "", z.string());

/** A string that no message may repeat, as the usual one for a wrong type would. */
export const secret = z.preprocess((input, context) => {
  if (typeof input === "string") return input;
  complain(context, [], "must be a string", "put it in quotes");
  return "";
}, z.string());

export const strings = z.array(text);

/** A list that may be written as its only element. Teleport's `utils.Strings`. */
export const stringOrStrings = z.preprocess(
  (input) => (typeof input === "string" ? [input] : (input ?? [])),
  z.array(text, { error: "a string or a list of strings" }),
);

export const integer = z.preprocess(
  (input) => (typeof input === "bigint" ? Number(input) : input),
  z.number({ error: "a whole number" }).refine(Number.isInteger, "must be a whole number"),
);

const BOOL_SPELLINGS = new Map([
  ...["yes", "yeah", "y", "true", "1", "on"].map((word) => [word, true] as const),
  ...["no", "nope", "n", "false", "0", "off"].map((word) => [word, false] as const),
]);

/** Turns Teleport's words for true and false into booleans, and leaves anything else alone. */
export function decodeBool(input: unknown): unknown {
  return typeof input === "string" ? (BOOL_SPELLINGS.get(input.toLowerCase()) ?? input) : input;
}

export const bool = z.preprocess(decodeBool, z.boolean());

export const duration = z.string({ error: "a duration such as 8h or 1h30m" }).superRefine((value, context) => {
  if (parseDuration(value) !== undefined) return;
  complain(context, [], `is not a duration: ${quote(value)}`, "write a number and a unit, such as 30m, 8h or 7d");
});

export const timestamp = z.iso.datetime({ offset: true, error: "a time such as 2030-01-31T12:00:00Z" });

/** One of some words. The empty string, and whatever else `decode` turns into it, means unset. */
export function choice<const Word extends string>(
  words: readonly [Word, ...Word[]],
  decode: (input: unknown) => unknown = (input) => input,
): z.ZodType<Word | undefined> {
  return z.preprocess((input) => {
    const word = decode(input);
    return word === "" ? undefined : word;
  }, z.enum(words).optional());
}

/** Fields that are known by name, kept as they are and not looked into. */
export function opaque<const Name extends string>(...names: Name[]): Record<Name, z.ZodUnknown> {
  return Object.fromEntries(names.map((name) => [name, z.unknown()])) as Record<Name, z.ZodUnknown>;
}
