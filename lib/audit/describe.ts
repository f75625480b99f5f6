import { fieldOf } from "@/lib/resources/value";
import { type AuditEvent, outcomeOf } from "./event";
import { templateFor } from "./sentences";

/** Our own words, or with a `field`, a value from the event. */
export interface SentencePart {
  text: string;
  field?: string;
}

const LONGEST_VALUE = 300;

function textOf(event: AuditEvent, field: string): string {
  const value = event[field] ?? field.split(".").reduce<unknown>(fieldOf, event);
  const items = [value].flat().filter((item) => item != null && typeof item !== "object");
  const text = items.join(field === "argv" ? " " : ", ");
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
}

/** A missing value comes back with empty text. */
function fill(template: string, event: AuditEvent): SentencePart[] {
  return template.split(/\{(.*?)\}/).flatMap((piece, index) => {
    if (index % 2 === 0) return piece === "" ? [] : { text: piece };
    const choices = piece.split("|").map((field) => ({ field, text: textOf(event, field) }));
    return choices.find(({ text }) => text !== "") ?? choices[0]!;
  });
}

/** What happened, in a sentence. */
export function describeEvent(event: AuditEvent): SentencePart[] {
  const template = templateFor(event.event, outcomeOf(event) === "failure");
  return template.split(/\[(.*?)\]/).flatMap((piece, index) => {
    const parts = fill(piece, event);
    if (index % 2 === 1) return parts.every(({ text }) => text !== "") ? parts : [];
    return parts.map((part) => (part.text === "" ? { text: part.field === "user" ? "Someone" : "(unknown)" } : part));
  });
}

export function sentenceText(parts: readonly SentencePart[]): string {
  return parts.map(({ text }) => text).join("");
}
