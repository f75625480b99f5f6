/** Why a mapping gave less than its author may have expected. */
import { patternKind, tryCompilePattern } from "@/lib/language/pattern";
import { quote } from "@/lib/resources/diagnostic";
import { nearestName } from "@/lib/resources/spelling";
import { isRecord } from "@/lib/resources/value";
import type { MappingOutcome } from "./mappings";
import { claimOf, claimsToTraits, type Claims, type TraitMap } from "./traits";

const MISSES_SHOWN = 5;

/** Ways in which a value may differ from the one that was meant: what is left when each is undone, and the advice. */
const SLIPS: [undo: (value: string) => string[], advice: string][] = [
  [(value) => [value.trim()], "it has white space around it, which is never trimmed"],
  [(value) => [value.normalize("NFC"), value.normalize("NFD")], "its accented letters are composed differently"],
  [(value) => [value.replace(/^.*\//, "")], "the provider sends the group's whole path, so the mapping needs it too"],
  [(value) => [`/${value}`], "the provider sends it without the leading slash"],
  [(value) => value.split(/[,; ]\s*/), "it is one string, which is never split; a login rule's strings.split can"],
];

/** Entra ID replaces the claim with a pointer for anyone in more than 200 groups. */
export function hasGroupOverage(claims: Claims): boolean {
  return claims.groups === undefined && isRecord(claims._claim_names) && "groups" in claims._claim_names;
}

function explainAbsence(claim: string, claims: Claims, traits: TraitMap): string {
  const name = quote(claim);
  const sent = claimOf(claims, claim);
  if (sent !== undefined) {
    const [dropped] = claimsToTraits({ [claim]: sent }).dropped;
    return dropped?.partly === false
      ? `the claim ${name} gives no trait: ${dropped.reason}`
      : `the claim ${name} was sent, but a login rule removed it`;
  }
  if (claim === "groups" && hasGroupOverage(claims)) return `Entra ID left out ${name}: this person has too many`;
  const nested = claim.split(".").reduce<unknown>((at, step) => (isRecord(at) ? claimOf(at, step) : undefined), claims);
  if (nested !== undefined) {
    return `${name} is a path, and claim: takes only a name; a login rule can lift it with jsonpath(${quote(`$.${claim}`)})`;
  }
  const names = [...traits.keys()];
  const similar = names.find((each) => each.toLowerCase() === claim.toLowerCase()) ?? nearestName(claim, names);
  if (similar) return `there is no claim ${name}, but there is ${quote(similar)}; names must be exactly the same`;
  return `the provider sent no claim ${name}; it may need a scope, or a mapper at the provider`;
}

function explainSlips(pattern: string, values: readonly string[]): string[] {
  const matches = tryCompilePattern(pattern);
  if (typeof matches !== "function") return [];
  const slips = values.flatMap((value) => {
    const advice = SLIPS.find(([undo]) => undo(value).some(matches))?.[1];
    if (advice) return `${quote(value)} nearly matches ${quote(pattern)}: ${advice}`;
    const misspelt = patternKind(pattern) === "literal" && value.toLowerCase() !== pattern.toLowerCase();
    return misspelt && nearestName(pattern, [value]) ? `${quote(value)} is spelt almost like ${quote(pattern)}` : [];
  });
  return slips.slice(0, MISSES_SHOWN);
}

/** The first two kinds of sentence are Teleport's own warnings. */
export function explainMapping(outcome: MappingOutcome, claims: Claims, traits: TraitMap): string[] {
  const { mapping, matches, caseMisses, invalid } = outcome;
  const pattern = JSON.stringify(mapping.value);
  if (invalid) return [`case-insensitive expression ${pattern} is not a valid regexp, so it is skipped: ${invalid}`];
  const notes = caseMisses.slice(0, MISSES_SHOWN).flatMap(({ value, roles }) => {
    const miss = `trait ${JSON.stringify(value)} matches value ${pattern} case-insensitively`;
    return roles.map((role) => `${miss} and would have yielded ${JSON.stringify(role)} role`);
  });

  const values = traits.get(mapping.claim);
  if (!values) return [explainAbsence(mapping.claim, claims, traits)];
  if (values.length === 0) return [`the trait ${quote(mapping.claim)} has no values`];
  if (matches.length === 0) return [...notes, ...explainSlips(mapping.value, values)];
  const short = matches.find(({ roles }) => roles.length < mapping.roles.length);
  return short ? [...notes, `${quote(short.value)} matches, but a role's name comes out empty and is skipped`] : notes;
}
