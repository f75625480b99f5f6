import { z } from "zod";
import { complain, dictionary, integer, struct, text, timestamp } from "./schema";
import { isRecord } from "./value";

export function isValidLabelKey(key: string): boolean {
  return /^[A-Za-z0-9/._:*-]+$/.test(key);
}

export const metadataSchema = struct(
  {
    name: z.string().min(1),
    namespace: z.string().optional(),
    description: z.string().optional(),
    labels: dictionary(text).optional(),
    expires: timestamp.optional(),
    revision: z.string().optional(),
    id: integer.optional(),
  },
  ({ labels }, context) => {
    for (const key of isRecord(labels) ? Object.keys(labels) : []) {
      if (isValidLabelKey(key)) continue;
      complain(context, ["labels", key], "is not a valid label key", "use ASCII letters, digits and / . _ : * -");
    }
  },
);

export type Metadata = z.output<typeof metadataSchema>;

export function hasExpired({ metadata: { expires = "" } }: { metadata: Metadata }): boolean {
  // Go's zero time, in the year 1, means never.
  return Date.parse(expires) > 0 && Date.parse(expires) <= Date.now();
}

interface Header<Kind extends string> {
  kind: z.ZodDefault<z.ZodLiteral<Kind>>;
  sub_kind: z.ZodOptional<z.ZodString>;
  metadata: typeof metadataSchema;
}

/** The top-level fields that all kinds share, apart from `version`. */
export function header<Kind extends string>(kind: Kind): Header<Kind> {
  return {
    kind: z.literal(kind).default(kind as z.util.NoUndefined<Kind>),
    sub_kind: z.string().optional(),
    metadata: metadataSchema,
  };
}
