import { expect } from "vitest";
import { checkAccess, type Comparison, type Dialect } from "../index";

export function expectWitnessesToReplay(result: Comparison, first: object[], second: object[], dialect?: Dialect) {
  // Through JSON, as a witness reaches a page or a script.
  const witnesses = JSON.parse(JSON.stringify(Object.values(result.aspects).flatMap((aspect) => aspect.witnesses)));
  for (const witness of witnesses) {
    expect(checkAccess({ ...witness, roles: first }, { dialect }).allowed).toBe(witness.allowedBy === "first");
    expect(checkAccess({ ...witness, roles: second }, { dialect }).allowed).toBe(witness.allowedBy === "second");
  }
}
