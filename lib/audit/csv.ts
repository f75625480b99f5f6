import { csvLine } from "@/lib/resources/csv";
import { describeEvent, sentenceText } from "./describe";
import { outcomeOf, parseEvent, userOf } from "./event";

export const CSV_HEADER = "time,event,code,user,outcome,description,json";

export function csvRow(json: string): string {
  const event = parseEvent(json);
  const description = sentenceText(describeEvent(event));
  const cells = [event.time, event.event, event.code, userOf(event), outcomeOf(event), description, json];
  return csvLine(cells.map((value) => (typeof value === "string" ? value : "")));
}
