import { z } from "zod";
import { reportSchema } from "@/lib/forwarder/report";
import { content, jsonSchema, parametersOf, responses, type ApiDescription } from "./openapi-parts";

export const forwarderPath = z.object({ id: z.uuid().describe("Chosen by the forwarder, and kept with its position") });

export const FORWARDERS_API: ApiDescription = {
  paths: {
    "/api/v1/forwarders/{id}": {
      put: {
        operationId: "reportForwarder",
        summary: "Say how a forwarder is doing, for the console's page. Whoever may list events may.",
        parameters: parametersOf("path", forwarderPath),
        requestBody: { required: true, ...content(jsonSchema(reportSchema)) },
        responses: responses({
          200: { description: "The user that it runs as", ...content(jsonSchema(z.object({ user: z.string() }))) },
        }),
      },
    },
  },
};
