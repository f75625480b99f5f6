/** What an identity provider says about a person: the payload of an ID token, with userinfo merged in. */
export type Claims = Record<string, unknown>;

/** A map, since the provider chooses the names. */
export type TraitMap = ReadonlyMap<string, readonly string[]>;

export interface DroppedClaim {
  claim: string;
  reason: string;
  /** Whether some of its values still made a trait. */
  partly: boolean;
}

export function claimOf(claims: Claims, name: string): unknown {
  return Object.hasOwn(claims, name) ? claims[name] : undefined;
}

function whyDropped(value: unknown): string {
  if (value === null) return "it is null";
  if (typeof value === "object") return "it is an object; only a login rule's jsonpath() reaches inside";
  return `it is the ${typeof value === "boolean" ? "boolean" : "number"} ${String(value)}, and only strings count`;
}

/** Teleport's `OIDCClaimsToTraits`, as of v18: strings and the strings of arrays are kept, and nothing else. */
export function claimsToTraits(claims: Claims): { traits: TraitMap; dropped: DroppedClaim[] } {
  const traits = new Map<string, string[]>();
  const dropped: DroppedClaim[] = [];
  for (const [claim, value] of Object.entries(claims)) {
    if (typeof value === "string") traits.set(claim, [value]);
    else if (!Array.isArray(value)) dropped.push({ claim, reason: whyDropped(value), partly: false });
    else {
      const strings = value.filter((item) => typeof item === "string");
      traits.set(claim, strings);
      if (strings.length === value.length) continue;
      const reason = "its items that are not strings are left out; Teleport before v18 drops the whole claim";
      dropped.push({ claim, reason, partly: true });
    }
  }
  return { traits, dropped };
}

export function traitsRecord(traits: TraitMap): Record<string, string[]> {
  return Object.fromEntries([...traits].map(([name, values]) => [name, [...values]]));
}
