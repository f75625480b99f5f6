import { z } from "zod";

type Schema = z.core.JSONSchema.JSONSchema;

/** Values that name something real in the walked store, so that a refusal is not merely "not found". */
const BY_NAME: Record<string, string> = { kind: "role", name: "editor", user: "editor", parcel: "lint" };
const BY_FORMAT: Record<string, string> = {
  "date-time": "2030-01-01T00:00:00Z",
  uuid: "00000000-0000-4000-8000-000000000000",
  uri: "https://example.test/",
};

export function madeUpText(name: string): string {
  return BY_NAME[name] ?? "x";
}

function valueFor(schema: Schema, name = ""): unknown {
  const [choice] = schema.anyOf ?? schema.oneOf ?? [];
  if (choice) return valueFor(choice as Schema, name);
  if ("const" in schema || schema.enum) return schema.const ?? schema.enum?.[0];
  switch ([schema.type].flat()[0]) {
    case "string":
      return BY_FORMAT[schema.format ?? ""] ?? madeUpText(name);
    case "number":
    case "integer":
      return Math.max(1, schema.minimum ?? 1);
    case "boolean":
      return false;
    case "array":
      return Array.from({ length: schema.minItems ?? 0 }, () => valueFor(schema.items as Schema));
    case "object":
      return Object.fromEntries(
        (schema.required ?? []).map((key) => [key, valueFor(schema.properties![key] as Schema, key)]),
      );
  }
}

/** The least that passes a schema of the usual sort. */
export function madeUpInput(schema: z.ZodType): unknown {
  return valueFor(z.toJSONSchema(schema, { io: "input", unrepresentable: "any" }));
}
