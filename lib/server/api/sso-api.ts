import { z } from "zod";
import { STAGE_NAMES } from "@/lib/oidc/stages";
import { content, jsonSchema, parametersOf, responses, schemaRef, type ApiDescription } from "./openapi-parts";

export const testRequest = z.object({
  connector: z.string().describe("Its YAML or JSON. A blank secret stands for the saved connector's"),
  mfa: z.boolean().optional().describe("Test the MFA client"),
  username: z.string().max(512).optional().describe("A hint for the provider; with mfa, who must come back"),
  timeout_ms: z.int().positive().max(60_000).optional().describe("How long each call to the provider may take"),
});

const stage = z.object({
  name: z.enum(STAGE_NAMES),
  status: z.enum(["passed", "skipped", "failed"]),
  detail: z.string().optional(),
  cause: z.string().optional(),
  fix: z.string().optional(),
});

const report = z.object({
  state: z.enum(["waiting", "passed", "failed"]),
  stages: z.array(stage),
  notes: z.array(z.string()),
  identity: z.looseObject({ username: z.string().nullable(), roles: z.array(z.string()) }).optional(),
});

const visit = z.object({
  id: z.string(),
  url: z.url().describe("To open in a browser, once"),
  redirectUri: z.string(),
});

export const SSO_API: ApiDescription = {
  schemas: { LoginReport: report },
  paths: {
    "/api/v1/sso/tests": {
      post: {
        operationId: "startConnectorTest",
        summary: "Start a real login with a connector that need not be saved. It creates no user and no session.",
        requestBody: { required: true, ...content(jsonSchema(testRequest)) },
        responses: responses({
          200: {
            description: "The first stages and, unless one failed, the link that continues the test",
            ...content(jsonSchema(z.object({ report, visit: visit.optional() }))),
          },
        }),
      },
    },
    "/api/v1/sso/tests/{id}": {
      parameters: parametersOf("path", z.object({ id: z.string() })),
      get: {
        operationId: "readConnectorTest",
        summary: "How far a test has got. Only whoever started it may ask.",
        responses: responses({ 200: { description: "The stages so far", ...content(schemaRef("LoginReport")) } }),
      },
    },
  },
};
