import { quote } from "@/lib/resources/diagnostic";

const MOST_LISTED = 6;

/** `a`, `a or b`, `a, b or c`; a long list ends in a count. */
export function listed(items: readonly string[], conjunction: "and" | "or"): string {
  const shown = items.length > MOST_LISTED ? items.slice(0, MOST_LISTED - 1) : [...items];
  const last = shown.length < items.length ? `${items.length - shown.length} more` : shown.pop();
  return shown.length > 0 ? `${shown.join(", ")} ${conjunction} ${last}` : (last ?? "");
}

export function quotedList(items: readonly string[], conjunction: "and" | "or"): string {
  return listed([...new Set(items)].map(quote), conjunction);
}

export function withArticle(noun: string): string {
  return `${/^(?!us[ae])[aeiou]/i.test(noun) ? "an" : "a"} ${noun}`;
}

export function capitalized(sentence: string): string {
  return sentence.charAt(0).toUpperCase() + sentence.slice(1);
}
