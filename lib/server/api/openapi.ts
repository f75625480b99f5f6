import { z } from "zod";
import { ERROR_CODES } from "@/lib/server/errors";
import { version } from "@/package.json";
import { EVENTS_API } from "./events-api";
import { FORWARDERS_API } from "./forwarders-api";
import { LOCKS_API } from "./locks-api";
import { jsonSchema, type ApiDescription } from "./openapi-parts";
import { RECORDINGS_API } from "./recordings-api";
import { RESOURCES_API } from "./resources-api";
import { SESSIONS_API } from "./sessions-api";
import { SSO_API } from "./sso-api";
import { SUMMARIES_API } from "./summaries-api";
import { TOKENS_API } from "./tokens-api";

const DESCRIPTIONS: ApiDescription[] = [
  RESOURCES_API,
  EVENTS_API,
  FORWARDERS_API,
  LOCKS_API,
  RECORDINGS_API,
  SESSIONS_API,
  SUMMARIES_API,
  SSO_API,
  TOKENS_API,
];

const diagnostic = z.looseObject({
  severity: z.enum(["error", "warning"]),
  code: z.string(),
  message: z.string(),
  hint: z.string().optional(),
  line: z.int().optional(),
  column: z.int().optional(),
});

const SHARED_SCHEMAS = {
  Diagnostic: diagnostic,
  Error: z.object({
    error: z.object({
      code: z.enum([...ERROR_CODES, "internal"]),
      message: z.string(),
      diagnostics: z.array(diagnostic).optional(),
    }),
  }),
};

export function openApiDocument(): { paths: ApiDescription["paths"] } & Record<string, unknown> {
  const schemas = [SHARED_SCHEMAS, ...DESCRIPTIONS.map((each) => each.schemas ?? {})].flatMap((each) =>
    Object.entries<z.ZodType>(each),
  );
  return {
    openapi: "3.1.0",
    info: { title: "Gatehouse", version },
    security: [{ token: [] }],
    paths: Object.fromEntries(DESCRIPTIONS.flatMap(({ paths }) => Object.entries(paths))),
    components: {
      securitySchemes: { token: { type: "http", scheme: "bearer", description: "From `gatehouse auth sign`" } },
      schemas: Object.fromEntries(schemas.map(([name, schema]) => [name, jsonSchema(schema)])),
    },
  };
}
