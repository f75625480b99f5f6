import { z } from "zod";
import { KINDS } from "@/lib/resources/kinds";
import { KIND_HANDLERS } from "@/lib/server/resources/registry";
import { content, jsonSchema, parametersOf, responses, schemaRef, type ApiDescription } from "./openapi-parts";

const flag = (description: string, byDefault = false): z.ZodType<boolean> =>
  z
    .enum(["true", "false"])
    .default(byDefault ? "true" : "false")
    .describe(description)
    .transform((text) => text === "true");
const count = z.coerce.number().int().min(0).max(1e9);

export const readQuery = z.object({
  format: z.enum(["json", "yaml"]).optional().describe("By default the Accept header decides, and then JSON"),
  revisions: flag("Put Gatehouse's revision in metadata.revision. If false, the resource is just as it went in", true),
  with_secrets: flag("Include secrets, which takes the read verb"),
});

export const listQuery = readQuery.extend({
  search: z.string().optional().describe("Words that must all occur in the name, the labels or the spec"),
  offset: count.optional(),
  limit: count.optional().describe("By default, all"),
});

export const putQuery = z.object({ force: flag("Overwrite, whatever metadata.revision says") });

export const importQuery = z.object({
  force: flag("Overwrite resources that exist"),
  dry_run: flag("Only report what would be new and what would change"),
});

const kinds = KIND_HANDLERS.map(({ kind }) => kind);
const kindPath = z.object({ kind: z.enum(kinds) });
const ifMatch = z.object({ "If-Match": z.string().optional().describe("The ETag that the change starts from") });
const ifNoneMatch = z.object({ "If-None-Match": z.literal("*").optional().describe("Create, and never overwrite") });
const imported = z.object({ kind: z.string(), name: z.string(), status: z.enum(["new", "changed", "unchanged"]) });

const FORMATS = ["application/json", "application/yaml"];
const resource = { anyOf: kinds.map(schemaRef) };
const one = content(resource, FORMATS);
const many = content({ type: "array", items: resource }, FORMATS);
const etag = { headers: { ETag: { description: "The revision", schema: { type: "string" } } } };

export const RESOURCES_API: ApiDescription = {
  schemas: Object.fromEntries(kinds.map((kind) => [kind, KINDS[kind].schema])),
  paths: {
    "/api/v1/resources": {
      post: {
        operationId: "importResources",
        summary: "Store resources of any kinds: all of them, or none",
        parameters: parametersOf("query", importQuery),
        requestBody: { required: true, ...many },
        responses: responses({
          200: {
            description: "What became of each",
            ...content({
              type: "object",
              properties: {
                resources: { type: "array", items: jsonSchema(imported) },
                warnings: { type: "array", items: schemaRef("Diagnostic") },
              },
            }),
          },
        }),
      },
    },
    "/api/v1/resources/{kind}": {
      parameters: parametersOf("path", kindPath),
      get: {
        operationId: "listResources",
        summary: "List the resources of a kind, by name",
        parameters: parametersOf("query", listQuery),
        responses: responses({
          200: {
            description: "A JSON array, or YAML documents",
            headers: { "X-Total-Count": { description: "How many match", schema: { type: "integer" } } },
            ...many,
          },
        }),
      },
    },
    "/api/v1/resources/{kind}/{name}": {
      parameters: parametersOf("path", kindPath.extend({ name: z.string() })),
      get: {
        operationId: "getResource",
        summary: "Read a resource",
        parameters: parametersOf("query", readQuery),
        responses: responses({ 200: { description: "The resource", ...etag, ...one } }),
      },
      put: {
        operationId: "putResource",
        summary: "Create or replace a resource. A stale If-Match or metadata.revision gets 409.",
        parameters: [...parametersOf("query", putQuery), ...parametersOf("header", ifMatch.extend(ifNoneMatch.shape))],
        requestBody: { required: true, ...one },
        responses: responses({
          200: { description: "Replaced, or unchanged", ...etag, ...one },
          201: { description: "Created", ...etag, ...one },
        }),
      },
      delete: {
        operationId: "deleteResource",
        summary: "Delete a resource. Its history stays.",
        parameters: parametersOf("header", ifMatch),
        responses: responses({ 204: { description: "Deleted" } }),
      },
    },
  },
};
