import { z } from "zod";

/** How many bad lines a report names. The file that they are set aside in has the rest. */
export const MOST_REPORTED_LINES = 100;

export const importReportSchema = z.object({
  added: z.int(),
  duplicates: z.int().describe("Events that the log already held"),
  rejected: z.int().describe("Lines that are not events"),
  problems: z
    .array(z.object({ line: z.int(), problem: z.string() }))
    .describe(`The first ${MOST_REPORTED_LINES} of them`),
  set_aside: z.string().optional().describe("The file that holds them, within the console's data directory"),
});

export type ImportReport = z.output<typeof importReportSchema>;
