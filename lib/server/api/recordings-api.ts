import { z } from "zod";
import { SESSION_KINDS } from "@/lib/recording/kinds";
import { EXPORT_FORMATS } from "@/lib/server/recordings/export";
import { recordingFilterSchema, searchText } from "@/lib/server/recordings/filter";
import { content, jsonSchema, parametersOf, responses, type ApiDescription } from "./openapi-parts";

const member = z.string().regex(/^\d{1,12}:[^/\\]{1,99}$/, "write a member as size:name");

export const importParameters = z.object({
  name: z.string().max(1000).default("").describe("The file's name, which gives the session id where no event does"),
  member: z
    .union([member, z.array(member).max(200)])
    .default([])
    .describe("For a legacy session of several files laid end to end: size:name of each, in order"),
});

export const searchParameters = recordingFilterSchema.extend({
  q: searchText.describe("Found anywhere in a line, in any case; spaces match any white space"),
  sid: z.string().optional().describe("Search just this recording"),
  limit: z.coerce.number().int().positive().optional().describe("All hits unless this is given"),
});

export const exportParameters = z.object({ format: z.enum(EXPORT_FORMATS).default("original") });

const damage = z.array(z.object({ code: z.string(), message: z.string() })).describe("What is missing from it");
const outcome = z.object({ sid: z.string(), status: z.enum(["new", "extended", "unchanged"]), damage });
const hit = z.object({ sid: z.string(), ms: z.number(), text: z.string() });
export const recording = z.object({
  sid: z.string(),
  state: z.enum(["indexing", "ready", "failed"]),
  kind: z.enum(SESSION_KINDS),
  user: z.string(),
  target: z.string(),
  labels: z.record(z.string(), z.string()),
  session: z.record(z.string(), z.unknown()).describe("The end event, filled in from the others where it is absent"),
  startedAt: z.iso.datetime(),
  durationMs: z.number(),
  outputBytes: z.number(),
  eventCount: z.number(),
  damage,
  encrypted: z.boolean(),
  searchable: z.boolean(),
  failure: z.string().optional(),
});

export const SID = parametersOf("path", z.object({ sid: z.string() }));
export const BYTES = content({ type: "string", format: "binary" }, ["application/octet-stream"]);

export const RECORDINGS_API: ApiDescription = {
  paths: {
    "/api/v1/sessions/import": {
      post: {
        operationId: "importRecording",
        summary: "Import a recording in any format. It is listed at once, and indexed in the background.",
        parameters: parametersOf("query", importParameters),
        requestBody: { required: true, ...BYTES },
        responses: responses({
          200: { description: "It was stored before", ...content(jsonSchema(outcome)) },
          201: { description: "It is new", ...content(jsonSchema(outcome)) },
        }),
      },
    },
    "/api/v1/sessions/search": {
      get: {
        operationId: "searchRecordings",
        summary: "Search the text that was on screen, queries and requests. The newest recording comes first.",
        parameters: parametersOf("query", searchParameters),
        responses: responses({
          200: { description: "A hit on each line", ...content(jsonSchema(hit), ["application/x-ndjson"]) },
        }),
      },
    },
    "/api/v1/sessions/{sid}": {
      parameters: SID,
      get: {
        operationId: "getRecording",
        summary: "What is known of a recording.",
        responses: responses({ 200: { description: "The recording", ...content(jsonSchema(recording)) } }),
      },
      delete: {
        operationId: "removeRecording",
        summary: "Remove a recording for good.",
        responses: responses({ 204: { description: "It is gone" } }),
      },
    },
    "/api/v1/sessions/{sid}/export": {
      parameters: SID,
      get: {
        operationId: "exportRecording",
        summary: "Download a recording. This is logged as watching it.",
        parameters: parametersOf("query", exportParameters),
        responses: responses({ 200: { description: "The file", ...BYTES } }),
      },
    },
  },
};
