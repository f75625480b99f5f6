import { LanguageError } from "@/lib/language/errors";
import { patternRegex } from "@/lib/language/pattern";
import { parseReplacement, replaceAll, tryCompileRegex } from "@/lib/language/regex";
import type { ClaimMapping } from "@/lib/resources/oidc";
import type { TraitMap } from "./traits";

export interface Match {
  value: string;
  roles: string[];
}

export interface MappingOutcome {
  mapping: ClaimMapping;
  matches: Match[];
  /** Values that match only when case is ignored. They give nothing. */
  caseMisses: Match[];
  /** Why the pattern does not compile. The entry is then skipped. */
  invalid?: string;
}

/** Teleport's `TraitsToRoles`: the match that ignores case makes the role's name, and the exact one lets it count. */
export function applyMapping(mapping: ClaimMapping, values: readonly string[]): MappingOutcome {
  const outcome: MappingOutcome = { mapping, matches: [], caseMisses: [] };
  const exact = tryCompileRegex(patternRegex(mapping.value));
  if (exact instanceof LanguageError) return { ...outcome, invalid: exact.message };
  const folding = tryCompileRegex(`(?i)${patternRegex(mapping.value)}`);
  if (folding instanceof LanguageError) return { ...outcome, invalid: folding.message };

  const templates = mapping.roles.map((role) => parseReplacement(folding, role));
  for (const value of new Set(values)) {
    if (!folding.test(value)) continue;
    const roles = templates.map((parts) => replaceAll(folding, parts, value) ?? "").filter(Boolean);
    (exact.test(value) ? outcome.matches : outcome.caseMisses).push({ value, roles });
  }
  return outcome;
}

export function mapTraits(
  mappings: readonly ClaimMapping[],
  traits: TraitMap,
): { roles: string[]; outcomes: MappingOutcome[] } {
  const outcomes = mappings.map((mapping) => applyMapping(mapping, traits.get(mapping.claim) ?? []));
  return { roles: [...new Set(outcomes.flatMap(({ matches }) => matches.flatMap(({ roles }) => roles)))], outcomes };
}
