import { z } from "zod";
import { filterSchema } from "@/lib/audit/filter";
import type { Histogram } from "@/lib/audit/histogram";
import { importReportSchema } from "@/lib/audit/import-report";
import { EXPORT_FORMATS } from "@/lib/server/audit/export";
import { pagingSchema } from "@/lib/server/audit/search";
import { type ApiDescription, content, jsonSchema, parametersOf, responses, schemaRef } from "./openapi-parts";

export const searchQuery = filterSchema.extend(pagingSchema.shape);
export const exportQuery = filterSchema.extend({
  order: pagingSchema.shape.order,
  format: z.enum(EXPORT_FORMATS).default("jsonl"),
});

const event = z.looseObject({ event: z.string().min(1), time: z.string().optional(), code: z.string().optional() });
const eventPage = z.object({ events: z.array(event), cursor: z.string().nullable(), has_more: z.boolean() });

const histogramSchema: z.ZodType<Histogram> = z.object({
  start: z.number().describe("When the first bucket starts, in milliseconds since 1970"),
  width: z.number().describe("Of each bucket, in milliseconds"),
  counts: z.array(z.int()),
  failures: z.array(z.int()).describe("How many of each count are failures"),
  capped: z.boolean().describe("There were too many matches to count: the oldest are left out"),
});

export const EVENTS_API: ApiDescription = {
  schemas: { Event: event },
  paths: {
    "/api/v1/events": {
      get: {
        operationId: "searchEvents",
        summary: "A page of the audit log",
        parameters: parametersOf("query", searchQuery),
        responses: responses({
          200: { description: "The events, as they came in", ...content(jsonSchema(eventPage)) },
        }),
      },
      post: {
        operationId: "appendEvents",
        summary: "Append one event, an array, or a log file of any size, gzipped or not",
        requestBody: {
          required: true,
          content: {
            "application/json": {
              schema: { oneOf: [schemaRef("Event"), { type: "array", items: schemaRef("Event") }] },
            },
            "application/octet-stream": {},
          },
        },
        responses: responses({
          200: { description: "The good events are stored", ...content(jsonSchema(importReportSchema)) },
          400: {
            description: "Not one line was an event. The report stands beside `error`",
            ...content(schemaRef("Error")),
          },
        }),
      },
    },
    "/api/v1/events/histogram": {
      get: {
        operationId: "countEvents",
        summary: "How many events match, over time",
        parameters: parametersOf("query", filterSchema),
        responses: responses({
          200: { description: "About 100 buckets at most", ...content(jsonSchema(histogramSchema)) },
        }),
      },
    },
    "/api/v1/events/export": {
      get: {
        operationId: "exportEvents",
        summary: "Every match, as a file",
        parameters: parametersOf("query", exportQuery),
        responses: responses({
          200: {
            description: "JSON lines or CSV",
            ...content({ type: "string" }, ["application/x-ndjson", "text/csv"]),
          },
        }),
      },
    },
  },
};
