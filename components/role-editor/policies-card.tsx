"use client";

import type { ReactElement } from "react";
import { PolicyEffects } from "@/components/policies/policy-effects";
import type { RoleText } from "@/components/prover/role-text";
import { countOf } from "@/components/ui/format";
import { Remark, ReviewCard } from "./review-card";
import type { Review } from "./use-review";

interface PoliciesCardProps {
  review: Review<"policyEffects">;
  /** With the draft among them. */
  roles: RoleText[];
  partial: boolean;
}

export function PoliciesCard({ review: { run, value, stale }, roles, partial }: PoliciesCardProps): ReactElement {
  const summary = value && value.length > 0 && countOf(value.length, "applies", "apply");
  return (
    <ReviewCard title="Policies" summary={summary} run={run} stale={stale}>
      {value?.length === 0 && !partial && <Remark>No policy speaks of this role.</Remark>}
      {value && <PolicyEffects effects={value} roles={roles} />}
      {partial && <Remark>You may not read every role and policy, so not all of them could be checked.</Remark>}
    </ReviewCard>
  );
}
