import fc from "fast-check";
import { expect, test } from "vitest";
import { isAllowed, type AccessRequest } from "@/lib/rbac/access";
import { role } from "@/lib/rbac/testing/roles";
import { compareRoles, type Aspect, type AspectName, type Dialect } from "./index";
import { seeded } from "./testing/patterns";
import { expectWitnessesToReplay } from "./testing/replay";
import { nearbyRoleSets, requests, SUBJECTS, type SubjectKind } from "./testing/universe";

const REQUESTS = 1_200;

/** Whether the aspect claims, as proved, that `side` allows nothing that the other does not. */
const rulesOut = ({ relation, witnesses }: Aspect, side: string) =>
  relation !== "undecided" && !witnesses.some(({ allowedBy }) => allowedBy === side);

function aspectsOf(kind: SubjectKind, request: AccessRequest): [AspectName, AccessRequest][] {
  const { user, resource } = request;
  const { field, lists } = SUBJECTS[kind];
  const everything = kind === "api" ? { rules: [{ resources: ["*"], verbs: ["*"] }] } : { [field]: { "*": "*" } };
  const other = role({
    allow: { ...everything, ...Object.fromEntries(lists.map((list) => [list, ["a", "b", "A", "x-a"]])) },
  });
  const denies: [AspectName, AccessRequest] = ["denies", { ...request, otherRoles: [other] }];
  if (kind === "api") return [["rules", request], denies];
  return [
    [kind === "node" || kind === "remote_cluster" ? "reach" : "principals", request],
    ["listing", { user, resource }],
    denies,
  ];
}

test.each<[SubjectKind, Dialect, number]>([
  ["node", "teleport", 90],
  ["db", "teleport", 25],
  ["kube_cluster", "teleport", 25],
  ["remote_cluster", "teleport", 25],
  ["api", "teleport", 40],
  ["node", "rbac-linter", 40],
])(
  "on a %s in the %s dialect, brute force never contradicts a proof",
  async (kind, dialect, runs) => {
    const universe = fc
      .sample(requests(kind), { ...seeded(1), numRuns: REQUESTS })
      .flatMap((request) => aspectsOf(kind, request));
    const tally = { proved: 0, undecided: 0, pairs: 0 };

    await fc.assert(
      fc.asyncProperty(nearbyRoleSets(kind), async ([first, second]) => {
        const result = await compareRoles(first, second, { dialect, timeoutMs: 60_000 });
        expectWitnessesToReplay(result, first, second, dialect);
        const checked = universe.filter(
          ([name]) => rulesOut(result.aspects[name], "first") || rulesOut(result.aspects[name], "second"),
        );
        for (const [name, { otherRoles = [], ...request }] of checked) {
          const [a, b] = [first, second].map((roles) => isAllowed([...roles, ...otherRoles], request, dialect));
          if (a !== b && rulesOut(result.aspects[name], a ? "first" : "second"))
            expect.fail(`${name}: ${JSON.stringify(request)}`);
        }
        tally.pairs += 1;
        tally.proved += Number(["equivalent", "narrower", "wider"].includes(result.relation));
        tally.undecided += Number(result.relation === "undecided");
      }),
      { ...seeded(runs), endOnFailure: true },
    );
    // A prover that decided nothing would never be contradicted either.
    expect(tally.proved).toBeGreaterThan(tally.pairs / 4);
    expect(tally.undecided).toBeLessThan(tally.pairs / 10);
  },
  900_000,
);
