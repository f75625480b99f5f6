import { z } from "zod";
import { LOCKING_MODES } from "@/lib/resources/auth-preference";
import { RECORDING_MODES } from "@/lib/resources/recording-config";
import { recordingFilterSchema } from "@/lib/server/recordings/filter";
import { MAX_READ_BYTES } from "@/lib/server/recordings/session-reads";
import { chunkSchema, sliceSchema } from "@/lib/server/recordings/uploads/incoming";
import { content, jsonSchema, parametersOf, responses, type ApiDescription } from "./openapi-parts";
import { BYTES, recording, SID } from "./recordings-api";

const whole = z.coerce.number().int();

export const listParameters = recordingFilterSchema.extend({
  offset: whole.min(0).default(0),
  limit: whole.min(1).max(1000).default(100),
});

export const eventsParameters = z.object({
  after: whole
    .min(-1)
    .max(2 ** 31 - 1)
    .default(-1)
    .describe("Only events whose ei is above this"),
  limit: whole.min(1).max(20_000).default(20_000),
  data: z.stringbool().default(false).describe("Give each print its output, in base64"),
  wait_ms: whole.min(0).max(60_000).default(0).describe("How long to wait for a live session's next event"),
});

export const bytesParameters = z.object({
  offset: whole.min(0).default(0),
  length: whole.min(1).default(MAX_READ_BYTES).describe("No more than 5 MiB is returned, whatever is asked for"),
});

export const sliceParameters = z.object({
  last: z.stringbool().optional().describe("Whether this completes the upload. By default its end event does"),
});

export const trackerRequest = z.strictObject({
  start: chunkSchema.refine(
    ({ ei, event }) => ei === 0 && event === "session.start",
    "must be a session.start with ei 0",
  ),
});

const json = (description: string, schema: z.ZodType): Record<string, unknown> =>
  responses({ 200: { description, ...content(jsonSchema(schema)) } });

const liveSession = recording
  .pick({
    sid: true,
    kind: true,
    user: true,
    target: true,
    labels: true,
    session: true,
    startedAt: true,
    outputBytes: true,
    failure: true,
  })
  .extend({
    state: z.enum(["streaming", "spooling", "closed"]),
    silent: z.boolean().describe("Its recorder has missed two heartbeats"),
  });

const key = z.object({
  type: z.enum(["automatic", "pem", "pkcs11"]),
  label: z.string(),
  active: z.boolean(),
  fingerprint: z.string().optional(),
  createdAt: z.iso.datetime().optional(),
  problem: z.string().optional(),
});

const recorderSettings = z.object({
  console_id: z.string(),
  user: z.string(),
  mode: z.enum(RECORDING_MODES),
  locking_mode: z.enum(LOCKING_MODES),
  tracker_ttl_ms: z.int(),
  public_keys: z.array(z.string()).describe("In PEM: what to encrypt a spool to"),
});

export const SESSIONS_API: ApiDescription = {
  paths: {
    "/api/v1/sessions": {
      get: {
        operationId: "listSessions",
        summary: "Sessions that have ended, the newest first. from and to apply to their start.",
        parameters: parametersOf("query", listParameters),
        responses: json("A page", z.object({ items: z.array(recording), more: z.boolean() })),
      },
    },
    "/api/v1/sessions/live": {
      get: {
        operationId: "listLiveSessions",
        summary: "Sessions that are being recorded.",
        responses: json("All of them", z.object({ items: z.array(liveSession) })),
      },
    },
    "/api/v1/sessions/recorder": {
      get: {
        operationId: "getRecorderSettings",
        summary: "How the caller's sessions are to be recorded.",
        responses: json("The settings", recorderSettings),
      },
    },
    "/api/v1/sessions/keys": {
      get: {
        operationId: "listRecordingKeys",
        summary: "The keys that recordings are encrypted to.",
        responses: json("No private key is among it", z.object({ items: z.array(key) })),
      },
      post: {
        operationId: "rotateRecordingKey",
        summary: "Encrypt new recordings to a new automatic key.",
        responses: json("The new key", z.object({ fingerprint: z.string() })),
      },
    },
    "/api/v1/sessions/{sid}/tracker": {
      parameters: SID,
      put: {
        operationId: "trackSession",
        summary: "Announce a session, unless a lock forbids it, or keep it from being taken for abandoned.",
        requestBody: { required: true, ...content(jsonSchema(trackerRequest)) },
        responses: json(
          "It is alive",
          z.object({ ticket: z.string().optional().describe("A bearer token for this session's slices alone") }),
        ),
      },
    },
    "/api/v1/sessions/{sid}/slices": {
      parameters: SID,
      post: {
        operationId: "postSlice",
        summary:
          "Add events to a session, as JSON or as parts of Teleport's stream. Repeats are dropped, gaps refused.",
        parameters: parametersOf("query", sliceParameters),
        requestBody: {
          required: true,
          content: { ...(content(jsonSchema(sliceSchema)).content as object), ...(BYTES.content as object) },
        },
        responses: json(
          "They are durable",
          z.object({ last_index: z.int(), state: z.enum(["open", "closed", "stored"]) }),
        ),
      },
    },
    "/api/v1/sessions/{sid}/events": {
      parameters: SID,
      get: {
        operationId: "readSessionEvents",
        summary: "A session's events after an index, live or ended. This is logged as watching it.",
        parameters: parametersOf("query", eventsParameters),
        responses: json("A page", z.object({ events: z.array(chunkSchema), more: z.boolean(), live: z.boolean() })),
      },
    },
    "/api/v1/sessions/{sid}/bytes": {
      parameters: SID,
      get: {
        operationId: "readSessionBytes",
        summary: "A terminal's output from an offset, live or ended. This is logged as watching it.",
        parameters: parametersOf("query", bytesParameters),
        responses: responses({ 200: { description: "Empty past the end", ...BYTES } }),
      },
    },
  },
};
