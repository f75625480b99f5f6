import { z } from "zod";

export const REPORT_EVERY_MS = 5000;
export const LISTED_SET_ASIDE = 5;
export const LONGEST_REPORTED_TEXT = 500;

const text = z.string().max(LONGEST_REPORTED_TEXT);
const count = z.int().min(0);
const time = z.iso.datetime();

/** What a forwarder tells the console about itself. */
export const reportSchema = z.object({
  host: text,
  destination: text.describe("The collector's URL, without credentials or query"),
  running: z.boolean(),
  cursor: z
    .string()
    .regex(/^a\d{1,15}$/)
    .describe("How far it has come, by arrival"),
  behind_since: time.optional().describe("The time of the oldest event that it has read and not delivered"),
  delivered_at: time.optional(),
  delivered: count.describe("Events since it was started"),
  per_second: z.number().min(0).describe("Over the last minute"),
  recordings_waiting: count,
  set_aside: count,
  set_aside_sample: z.array(z.object({ type: text, reason: text, at: time })).max(LISTED_SET_ASIDE),
  problems: z.array(text).max(10),
});

export type ForwarderReport = z.output<typeof reportSchema>;
