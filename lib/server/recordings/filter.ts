import { z } from "zod";
import { filterSchema as eventFilter } from "@/lib/audit/filter";
import { SESSION_KINDS } from "@/lib/recording/kinds";
import { RISK_LEVELS } from "@/lib/recording/summary";

const risk = z.enum(RISK_LEVELS);
const kind = z.enum(SESSION_KINDS);
const label = z.string().includes("=", { error: "write a label as key=value" });

/** As the query string and the command line spell it. Every part that is given must hold. */
export const recordingFilterSchema = eventFilter.pick({ from: true, to: true, user: true }).extend({
  kind: z
    .union([kind, z.array(kind)])
    .transform((kinds) => [kinds].flat())
    .optional()
    .describe("Any of these kinds"),
  label: z
    .union([label, z.array(label).max(20)])
    .transform((labels) => [labels].flat())
    .optional()
    .describe("All of these labels of the target, each as key=value"),
  risk: z
    .union([risk, z.array(risk)])
    .transform((levels) => [levels].flat())
    .optional()
    .describe("A summary with any of these risk levels"),
  review: z.literal("true").optional().describe("A summary that asks for a review"),
  summary: z.string().max(500).optional().describe("A summary with these words, in order, in its title or text"),
});

export type RecordingFilter = z.output<typeof recordingFilterSchema>;

export const searchText = z.string().trim().min(1, "give some text to search for").max(500);
