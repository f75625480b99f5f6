import { print, printable } from "@/lib/cli/output";
import { loadSolver } from "@/lib/prover/node-solver";
import { checkPolicy, type PolicyResult, type Violation } from "@/lib/prover/policies";
import { describeObstacle } from "@/lib/prover/summary";
import { parsePolicy } from "@/lib/resources/policy";
import type { ReadResource } from "@/lib/resources/read";
import { parseRole } from "@/lib/resources/role";
import { checkOneStdin, readFileOf, readRoleFile } from "./files";
import { decisionLines, indented } from "./format-comparison";

function formatResult(
  { policy, verdict, statement, violations, obstacle, notes }: PolicyResult,
  sources: readonly ReadResource[],
): string {
  const violationLines = ({ message, roles, decision }: Violation): string[] => {
    const held = roles.map((name) => sources.find((source) => source.name === name)!);
    return [message, ...(decision ? decisionLines(decision, held).slice(1) : [])];
  };
  const details = [
    ...violations.flatMap(violationLines),
    ...(obstacle ? [`Undecided: ${describeObstacle(obstacle)}.`] : []),
    ...notes,
  ];
  return [`${verdict}: ${policy}: ${statement}`, ...indented(details)].map(printable).join("\n");
}

/** Prints each policy's result as it comes, and gives the verdicts. */
export async function checkPolicyFile(
  policiesPath: string,
  rolesPath: string,
  { json, timeout }: { json?: boolean; timeout?: number },
): Promise<PolicyResult["verdict"][]> {
  checkOneStdin([policiesPath, rolesPath]);
  const policies = await readFileOf(policiesPath, ["role_policy"], "policies");
  const sources = await readRoleFile(rolesPath);
  const roles = sources.map(({ value }) => parseRole(value));
  const solver = await loadSolver();
  return policies.map(({ value }) => {
    const result = checkPolicy(solver, parsePolicy(value), roles, { timeoutMs: timeout });
    print(json ? JSON.stringify(result) : formatResult(result, sources));
    return result.verdict;
  });
}
