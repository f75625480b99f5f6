import { z } from "zod";
import { parseBound } from "./bounds";
import { OUTCOMES } from "./event";

function bound(edge: "from" | "to"): z.ZodType<number, string> {
  return z.string().transform((text, context) => {
    const ms = parseBound(text, edge);
    if (ms === undefined) context.addIssue("write a time (2030-01-31T12:00:00Z), a day (2030-01-31) or an age (24h)");
    return ms ?? z.NEVER;
  });
}

const oneOrMore = z.union([z.string(), z.array(z.string()).max(50)]).transform((values) => [values].flat());

/** A search as the query string and the command line spell it. Every part that is given must hold. */
export const filterSchema = z.object({
  q: z.string().max(500).optional().describe("Words that must all occur; each matches from the start of a word"),
  type: oneOrMore
    .transform((types) => types.flatMap((type) => type.split(",", 50)).filter(Boolean))
    .optional()
    .describe("Any of these `event` names"),
  user: oneOrMore.optional().describe("Any of these users"),
  outcome: z.enum(OUTCOMES).optional(),
  from: bound("from").optional().describe("A time, a UTC day or an age such as 24h; inclusive"),
  to: bound("to").optional().describe("Like `from`; inclusive"),
});

export type FilterParams = z.input<typeof filterSchema>;
export type EventFilter = z.output<typeof filterSchema>;
