import { z } from "zod";
import { HEARTBEAT_MS } from "@/lib/locks/watch-events";
import { LOCKING_MODES } from "@/lib/resources/auth-preference";
import { MAX_MESSAGE_LENGTH, MAX_TARGET_LENGTH, TARGET_FIELDS, type TargetField } from "@/lib/resources/lock";
import { content, jsonSchema, parametersOf, responses, schemaRef, type ApiDescription } from "./openapi-parts";

const MAX_VALUES = 1000;
const MAX_LOCKS_AT_ONCE = 1000;

function eachTargetField<Schema extends z.ZodType>(schema: Schema): Record<TargetField, z.ZodOptional<Schema>> {
  const entries = TARGET_FIELDS.map((field) => [field, schema.optional()]);
  return Object.fromEntries(entries) as Record<TargetField, z.ZodOptional<Schema>>;
}

const value = z.string().max(MAX_TARGET_LENGTH);
const values = z.union([z.string(), z.array(z.string()).max(MAX_VALUES)], "must be a string or a list of strings");

const lockTarget = z.strictObject(eachTargetField(value));

export const lockTargets = z.array(lockTarget).max(MAX_LOCKS_AT_ONCE);

export const expiryFields = {
  ttl: z.string().max(100).optional().describe("A duration as Go writes it, such as 10h"),
  expires: z.string().max(100).optional().describe("An RFC 3339 time"),
};

export const lockMessage = z.string().max(MAX_MESSAGE_LENGTH).optional();

export const createRequest = z.strictObject({ target: lockTarget, message: lockMessage, ...expiryFields });

/** Strict, because a field that was silently ignored would be answered with "not locked". */
export const checkRequest = z
  .strictObject({ ...eachTargetField(values), roles: values.optional().describe("The same as role") })
  .refine((subject) => Object.values(subject).flat().some(Boolean), "name at least one attribute, such as user");

export const watchQuery = z
  .object({
    self: z.stringbool().optional().describe("Only the locks on the caller, which takes no rights"),
    login: value.optional().describe("With self: also the locks on this login"),
    server_id: value.optional().describe("With self: also the locks on this server"),
    heartbeat_ms: z.coerce.number().min(HEARTBEAT_MS.least).max(HEARTBEAT_MS.most).default(HEARTBEAT_MS.usual),
  })
  .refine(({ self, login, server_id }) => self || !(login || server_id), "login and server_id need self=true");

const lock = z.object({
  kind: z.literal("lock"),
  version: z.string(),
  metadata: z.object({ name: z.string(), expires: z.string().optional() }),
  spec: z.object({
    target: lockTarget,
    message: z.string().optional(),
    expires: z.string().optional(),
    created_at: z.string().optional(),
    created_by: z.string().optional(),
  }),
});

const checkAnswer = z.object({
  locked: z.boolean(),
  message: z.string().optional().describe("Teleport's in-force message"),
  locks: z.array(lock).describe("The locks in force on the subject, the longest first"),
  mode: z.enum(LOCKING_MODES),
});

export const LOCKS_API: ApiDescription = {
  schemas: { LockCheck: checkAnswer, NewLock: z.object({ lock, warnings: z.array(z.string()) }) },
  paths: {
    "/api/v1/locks": {
      post: {
        operationId: "createLock",
        summary: "Make a lock with a new name, as `gatehouse lock` does",
        requestBody: { required: true, ...content(jsonSchema(createRequest)) },
        responses: responses({ 201: { description: "It is in force", ...content(schemaRef("NewLock")) } }),
      },
    },
    "/api/v1/locks/check": {
      post: {
        operationId: "checkLocks",
        summary: "Whether a lock is in force on any of these attributes",
        requestBody: { required: true, ...content(jsonSchema(checkRequest)) },
        responses: responses({ 200: { description: "The answer", ...content(schemaRef("LockCheck")) } }),
      },
    },
    "/api/v1/locks/watch": {
      get: {
        operationId: "watchLocks",
        summary: "The locks in force, then each change",
        parameters: parametersOf("query", watchQuery),
        responses: responses({
          200: {
            description: "Server-sent events: snapshot, then put, delete, modes and heartbeat, and perhaps refused",
            ...content({ type: "string" }, ["text/event-stream"]),
          },
        }),
      },
    },
  },
};
