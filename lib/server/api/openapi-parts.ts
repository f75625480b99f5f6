import { z } from "zod";

type Json = Record<string, unknown>;

/** One feature's share of the OpenAPI document. */
export interface ApiDescription {
  paths: Record<string, Json>;
  schemas?: Record<string, z.ZodType>;
}

export function jsonSchema(schema: z.ZodType): Json {
  const { $schema, ...rest } = z.toJSONSchema(schema, { io: "input", unrepresentable: "any" });
  return rest;
}

export function schemaRef(name: string): Json {
  return { $ref: `#/components/schemas/${name}` };
}

export function parametersOf(place: "query" | "path" | "header", fields: z.ZodObject): Json[] {
  const { properties = {}, required = [] } = jsonSchema(fields) as {
    properties?: Record<string, Json>;
    required?: string[];
  };
  return Object.entries(properties).map(([name, { description, ...schema }]) => ({
    name,
    in: place,
    description,
    required: required.includes(name),
    schema,
  }));
}

export function content(schema: Json, types = ["application/json"]): Json {
  return { content: Object.fromEntries(types.map((type) => [type, { schema }])) };
}

/** The given responses, and the refusals that any route may answer with. */
export function responses(own: Record<number, Json>): Json {
  return { ...own, default: { description: "A refusal", ...content(schemaRef("Error")) } };
}
