/** The worker's side of the role editor, the lint page and the policies page. */
import { withDraft, type PolicyEffect, type PolicyEffectsInput, type PolicyText } from "@/components/policies/effects";
import type { RoleText } from "@/components/prover/role-text";
import { impactOf, type Impact } from "@/components/role-editor/impact";
import { memoize } from "@/lib/language/memo";
import { lintRoles } from "@/lib/prover/lint/lint";
import { checkPolicy, policyInvolves, type PolicyResult } from "@/lib/prover/policies";
import type { Finding } from "@/lib/rbac/lint/finding";
import type { Place } from "@/lib/rbac/matrix/directory";
import { rolesByName, type Member } from "@/lib/rbac/matrix/members";
import { parsePolicy } from "@/lib/resources/policy";
import { readResourcesOrThrow } from "@/lib/resources/read";
import { parseRole, type Role } from "@/lib/resources/role";
import { parseUser } from "@/lib/resources/user";
import type { Tools } from "./tools";

const valueOf = (text: string): unknown => readResourcesOrThrow(text).resources[0]?.value;

// From one keystroke to the next, all roles but one have the same text.
const roleOf = memoize((text) => parseRole(valueOf(text)));
const policyOf = memoize((text) => parsePolicy(valueOf(text)));
const rolesOf = (texts: RoleText[]): Role[] => texts.map(({ text }) => roleOf(text));

/** Each report is a message and a render, so a long job makes about this many. */
const PROGRESS_STEPS = 50;

export const WORKBENCH_HANDLERS = {
  lint(
    { roles, members, only }: { roles: RoleText[]; members: Member[]; only?: string },
    { solver, report }: Tools,
  ): Finding[] {
    const users = members.map(({ name, ...spec }) => parseUser({ metadata: { name }, spec }));
    return lintRoles(solver, rolesOf(roles), {
      users,
      only,
      onProgress: (done, total) => done % Math.ceil(total / PROGRESS_STEPS) === 0 && report({ done, total }),
    });
  },

  policies(
    { policies, roles }: { policies: PolicyText[]; roles: RoleText[] },
    { solver, report }: Tools,
  ): PolicyResult[] {
    return policies.map(({ text }, done) => {
      report({ done, total: policies.length });
      return checkPolicy(solver, policyOf(text), rolesOf(roles));
    });
  },

  policyEffects({ policies, roles, draft }: PolicyEffectsInput, { solver }: Tools): PolicyEffect[] {
    const involved = policies.map(({ text }) => policyOf(text)).filter((policy) => policyInvolves(policy, draft.name));
    return involved.map((policy) => {
      const check = (texts: RoleText[]): PolicyResult =>
        checkPolicy(solver, policy, rolesOf(texts), { only: draft.name });
      const [before, result] = [check(roles), check(withDraft(roles, draft))];
      const breaches = ({ violations }: PolicyResult): number => violations.filter(({ request }) => request).length;
      const worse = result.verdict !== "holds" && (before.verdict === "holds" || breaches(result) > breaches(before));
      return { result, was: before.verdict, worse };
    });
  },

  impact({
    roles,
    draft,
    ...directory
  }: {
    members: Member[];
    places: Place[];
    roles: RoleText[];
    draft: RoleText;
  }): Impact {
    return impactOf(directory, rolesByName(rolesOf(roles)), roleOf(draft.text));
  },
};
