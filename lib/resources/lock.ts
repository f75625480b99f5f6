import { z } from "zod";
import { header } from "./metadata";
import { complain, partial, struct, timestamp } from "./schema";
import { parseWith } from "./validate";

/** In the order in which Teleport's messages name them. */
export const TARGET_FIELDS = [
  "user",
  "role",
  "login",
  "node",
  "mfa_device",
  "windows_desktop",
  "access_request",
  "device",
  "server_id",
  "bot_instance_id",
  "join_token",
  "linux_desktop",
] as const;

export type TargetField = (typeof TARGET_FIELDS)[number];

export const MAX_TARGET_LENGTH = 512;
export const MAX_MESSAGE_LENGTH = 4096;

function atMost(length: number): z.ZodString {
  return z.string().refine((text) => text.length <= length, `is longer than ${length} characters`);
}

const targetShape = Object.fromEntries(TARGET_FIELDS.map((field) => [field, atMost(MAX_TARGET_LENGTH)]));

const target = partial(targetShape as Record<TargetField, z.ZodString>, (fields, context) => {
  if (TARGET_FIELDS.some((field) => fields[field] !== undefined && fields[field] !== "")) return;
  const hint = `use one of ${TARGET_FIELDS.join(", ")}`;
  complain(context, [], "locks nothing: at least one target field must be set", hint);
});

export const lockSchema = struct({
  ...header("lock"),
  version: z.string().optional(),
  spec: struct({
    target: target.prefault({}),
    message: atMost(MAX_MESSAGE_LENGTH).optional(),
    expires: timestamp.optional(),
    created_at: timestamp.optional(),
    created_by: z.string().optional(),
  }).prefault({}),
});

export type LockTarget = { [Field in TargetField]?: string };

/** A lock, as `tctl get` prints it. */
export interface Lock {
  kind: "lock";
  version: string;
  metadata: { name: string; expires?: string };
  spec: { target: LockTarget; message?: string; expires?: string; created_at?: string; created_by?: string };
}

/** The fields that decide what a lock does, and no others. Throws `InvalidResourceError`. */
export function parseLock(value: unknown): Lock {
  const { metadata, spec } = parseWith(lockSchema, value);
  const { message, expires, created_at, created_by } = spec;
  const set = TARGET_FIELDS.filter((field) => spec.target[field]).map((field) => [field, spec.target[field]]);
  return {
    kind: "lock",
    version: "v2",
    metadata: { name: metadata.name, expires: metadata.expires },
    spec: { target: Object.fromEntries(set) as LockTarget, message, expires, created_at, created_by },
  };
}
