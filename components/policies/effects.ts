import type { RoleText } from "@/components/prover/role-text";
import type { PolicyResult } from "@/lib/prover/policies";

/** A policy travels to the worker as text too. */
export type PolicyText = RoleText;

export interface PolicyEffectsInput {
  policies: PolicyText[];
  /** As they are saved. */
  roles: RoleText[];
  draft: RoleText;
}

/** A policy that speaks of a role, as far as that role has a part in it, with the draft and without. */
export interface PolicyEffect {
  result: PolicyResult;
  was: PolicyResult["verdict"];
  /** It held and is no longer proved to, or is broken in a further way. That is worth a question before saving. */
  worse: boolean;
}

export function withDraft(roles: readonly RoleText[], draft: RoleText): RoleText[] {
  return [...roles.filter(({ name }) => name !== draft.name), draft];
}
