import { expect, test } from "vitest";
import { readJsonLines } from "@/lib/testing/fixtures";
import { compareRoles } from "./index";
import { expectWitnessesToReplay } from "./testing/replay";

interface Pair {
  id: string;
  topic: string;
  first: object[];
  second: object[];
  relation: string;
  witnesses: { allowed_by: string }[];
}

test.each(readJsonLines<Pair>("rbac/pairs.jsonl"))(
  "$id ($topic) is $relation",
  async ({ first, second, relation, witnesses }) => {
    const result = await compareRoles(first, second);
    expect(result.aspects.reach.relation).toBe(relation);
    expect(result.aspects.reach.witnesses.map(({ allowedBy }) => allowedBy)).toEqual(
      witnesses.map((w) => w.allowed_by).sort(),
    );
    expect(Object.values(result.aspects).map((aspect) => aspect.relation)).not.toContain("undecided");
    expectWitnessesToReplay(result, first, second);
  },
);
