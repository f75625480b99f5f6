import { z } from "zod";
import { dictionaryEntries } from "./schema";

/** The nesting and field names of a schema, for finding unknown fields and for an editor's completions. */
export type Outline =
  | { type: "struct"; fields: ReadonlyMap<string, Outline> }
  | { type: "list" | "dictionary"; entry: Outline }
  | { type: "leaf"; choices?: readonly string[] };

const outlines = new WeakMap<z.core.$ZodType, Outline>();

export function outlineOf(schema: z.core.$ZodType): Outline {
  const outline = outlines.get(schema) ?? trace(schema);
  outlines.set(schema, outline);
  return outline;
}

/** The outline of a field, an entry or an item. */
export function innerOutline(outline: Outline | undefined, step: string | number): Outline | undefined {
  if (outline?.type === "struct") return outline.fields.get(String(step).toLowerCase());
  return outline?.type === "leaf" ? undefined : outline?.entry;
}

function trace(schema: z.core.$ZodType): Outline {
  const entry = dictionaryEntries.get(schema);
  if (entry) return { type: "dictionary", entry: outlineOf(entry) };
  if (schema instanceof z.ZodArray) return { type: "list", entry: outlineOf(schema.element) };
  if (schema instanceof z.ZodObject) {
    const fields = Object.entries<z.ZodType>(schema.shape).map(([name, field]) => [name, outlineOf(field)] as const);
    return { type: "struct", fields: new Map(fields) };
  }
  if (schema instanceof z.ZodPipe) return outlineOf(schema.in instanceof z.ZodTransform ? schema.out : schema.in);
  if (schema instanceof z.ZodEnum) return { type: "leaf", choices: schema.options.map(String) };
  if (schema instanceof z.ZodBoolean) return { type: "leaf", choices: ["true", "false"] };
  const { def } = schema._zod;
  return "innerType" in def ? outlineOf(def.innerType as z.ZodType) : { type: "leaf" };
}
