/**
 * What an event can be found by. Both engines index these terms as they are, so they agree on every search.
 *
 * A term is a word with whatever is joined to it by `. _ - @`, from each of its parts on: `web-1.example.com` also
 * gives `1.example.com`, `example.com` and `com`. Looking a word up as a prefix then finds host names and addresses in
 * one step, where a phrase of common words would have to walk the whole index.
 */
import { createHash } from "node:crypto";
import { type AuditEvent, outcomeOf, userOf } from "@/lib/audit/event";
import type { EventFilter } from "@/lib/audit/filter";
import { isRecord } from "@/lib/resources/value";
import { prefixOfTag } from "@/lib/server/store/audit-prefixes";
import { NO_TERM, type TermQuery } from "@/lib/server/store/audit-search";

const LONGEST_TERM = 64;
/** Keeps an event's terms within PostgreSQL's limit for a `tsvector`. */
const MOST_INDEXED_CHARACTERS = 250_000;

const ASCII_WORD = /[a-z0-9]+(?:[._@-]+[a-z0-9]+){0,40}/g;
// Scripts without spaces, and symbols, are indexed a character at a time.
const ALONE = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{So}]`;
const PART = String.raw`[[\p{L}\p{N}\p{M}]--${ALONE}]+`;
const ANY_WORD = new RegExp(String.raw`${ALONE}|${PART}(?:[._@\-]+${PART}){0,40}`, "gv");
// Nobody searches for the middle of an id or an address, or for nanoseconds, and each would grow the index.
const NUMBERS = /^[\d.]+$/;
const UUID = /^[\da-f]{8}-[\da-f]{4}-[\da-f]{4}-[\da-f]{4}-[\da-f]{12}$/;
const TIME = /^\d{4}-\d\d-\d\dT[\d:.]{8,18}Z$/;

function wordsOf(text: string): string[] {
  const isAscii = !/[^\0-\x7f]/.test(text);
  return (isAscii ? text : text.normalize("NFKC")).toLowerCase().match(isAscii ? ASCII_WORD : ANY_WORD) ?? [];
}

function shorten(term: string): string {
  return term.length > LONGEST_TERM ? term.slice(0, LONGEST_TERM).replace(/\p{Cs}/u, "") : term;
}

function termsOfText(text: string): string {
  const terms: string[] = [];
  let length = 0;
  for (const word of wordsOf(text)) {
    terms.push(shorten(word));
    length += word.length;
    if (length > MOST_INDEXED_CHARACTERS) break;
    if (UUID.test(word) || NUMBERS.test(word)) continue;
    for (let at = 2; at < word.length; at++) {
      if (isJoiner(word[at - 1]) && !isJoiner(word[at])) terms.push(shorten(word.slice(at)));
    }
  }
  return terms.join(" ");
}

function isJoiner(character: string | undefined): boolean {
  return character === "." || character === "-" || character === "_" || character === "@";
}

/** Most values repeat from one event to the next. */
function remembering(compute: (text: string) => string): (text: string) => string {
  const known = new Map<string, string>();
  return (text) => {
    let result = known.get(text);
    if (result !== undefined) return result;
    result = compute(text);
    if (known.size >= 20_000) known.clear();
    if (text.length <= 200) known.set(text, result);
    return result;
  };
}

const textTerms = remembering(termsOfText);

/** Filters are terms too, so that one index serves any mix of them. No word starts with `=`. */
const facetTerm = remembering((facet) => `=${createHash("sha256").update(facet).digest("hex").slice(0, 20)}`);

function collect(value: unknown, terms: string[]): void {
  if (typeof value === "string") {
    // Values that are new each time would only crowd the others out of the cache.
    const found = UUID.test(value) ? value : TIME.test(value) ? value.slice(0, 10) : textTerms(value);
    if (found !== "") terms.push(found);
  } else if (typeof value === "number" || typeof value === "bigint") terms.push(termsOfText(String(value)));
  else if (Array.isArray(value)) for (const item of value) collect(item, terms);
  else if (isRecord(value)) {
    for (const key of Object.keys(value)) {
      collect(key, terms);
      collect(value[key], terms);
    }
  }
}

/** Split by spaces. Field names count only in nested objects, where they are label keys and traits. */
export function termsOf(event: AuditEvent): string {
  const user = userOf(event);
  const terms = [facetTerm(`type ${event.event}`), facetTerm(`outcome ${outcomeOf(event)}`)];
  if (user !== undefined) terms.push(facetTerm(`user ${user}`));
  for (const field of Object.keys(event)) if (field !== "ei") collect(event[field], terms);
  const all = terms.join(" ");
  return all.length > MOST_INDEXED_CHARACTERS ? all.slice(0, all.lastIndexOf(" ", MOST_INDEXED_CHARACTERS)) : all;
}

export function queryOf({ q = "", type = [], user = [], outcome, from, to }: EventFilter): TermQuery {
  const facets = Object.entries({ type, user, outcome: outcome ? [outcome] : [] });
  const anyOf = facets.map(([field, values]) => values.map((value) => facetTerm(`${field} ${value}`)));
  const prefixes = [...new Set(wordsOf(q).map(shorten))];
  // Punctuation alone finds nothing, rather than everything.
  if (prefixes.length === 0 && q.trim() !== "") anyOf.push([NO_TERM]);
  return { anyOf: anyOf.filter((terms) => terms.length > 0), prefixes, fromMs: from, toMs: to };
}

/** What the index would answer for one event, apart from the range of time. */
export function matchesTerms(event: AuditEvent, { anyOf, prefixes }: TermQuery): boolean {
  const terms = ` ${termsOf(event)} `;
  const starts = (prefix: string): boolean => terms.includes(` ${prefix}`);
  return (
    anyOf.every((choices) => choices.some((term) => starts(prefixOfTag(term) ?? `${term} `))) && prefixes.every(starts)
  );
}
