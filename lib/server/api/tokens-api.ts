import { z } from "zod";
import { content, jsonSchema, responses, type ApiDescription } from "./openapi-parts";

export const tokenRequest = z.object({
  user: z.string().min(1),
  ttl_ms: z.number().positive(),
  label: z.string().max(300).optional().describe("What the token is for"),
});

const issuedToken = z.object({ id: z.string(), token: z.string(), expires: z.iso.datetime() });

export const TOKENS_API: ApiDescription = {
  paths: {
    "/api/v1/tokens": {
      post: {
        operationId: "signToken",
        summary: "Sign a token. With a token, only an administrator may.",
        requestBody: { required: true, ...content(jsonSchema(tokenRequest)) },
        responses: responses({ 201: { description: "The token, shown once", ...content(jsonSchema(issuedToken)) } }),
      },
    },
  },
};
