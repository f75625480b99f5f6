import { z } from "zod";
import { dictionaryEntries } from "./schema";

/** The nesting and field names of a schema, for finding unknown fields and for an editor's completions. */
export type Outline =
  | { type: "struct"; fields: ReadonlyMap<string, Outline> }
  | { type: "list" | "dictionary"; entry: Outline }
  | { type: "leaf" };

const outlines = new WeakMap<z.core.$ZodType, Outline>();

export function outlineOf(schema: z.core.$ZodType): Outline {
  const outline = outlines.get(schema) ?? trace(schema);
  outlines.set(schema, outline);
  return outline;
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
  const { def } = schema._zod;
  return "innerType" in def ? outlineOf(def.innerType as z.ZodType) : { type: "leaf" };
}
