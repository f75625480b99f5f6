import { describeEvent, sentenceText } from "./describe";
import { outcomeOf, parseEvent, userOf } from "./event";

export const CSV_HEADER = "time,event,code,user,outcome,description,json";

function cell(value: unknown): string {
  const text = typeof value === "string" ? value : "";
  // A spreadsheet runs a cell that starts like a formula, even in quotes.
  const inert = /^(\s*[-=+@＝＋－＠]|[\t\r\n])/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function csvRow(json: string): string {
  const event = parseEvent(json);
  const description = sentenceText(describeEvent(event));
  return [event.time, event.event, event.code, userOf(event), outcomeOf(event), description, json].map(cell).join();
}
