"use client";

import { useMemo } from "react";
import { readDraft, type DraftReading } from "@/components/editing/read-draft";
import type { Draft } from "@/components/editing/use-draft";
import { withDraft, type PolicyEffectsInput } from "@/components/policies/effects";
import type { RoleText } from "@/components/prover/role-text";
import type { Directory } from "@/lib/rbac/matrix/directory";
import type { Workbench } from "@/lib/server/workbench/load";
import { useReview, type Review } from "./use-review";

interface RoleReview extends DraftReading {
  saved?: RoleText;
  /** The draft, when it is a valid role. */
  role?: RoleText;
  /** All roles, with the draft in place of the saved one. */
  roles: RoleText[];
  policyQuestion?: PolicyEffectsInput;
  policies: Review<"policyEffects">;
  impact: Review<"impact">;
  lint: Review<"lint">;
}

/** Reads the draft, and asks the slower questions about it. They are answered in the order in which they are asked. */
export function useRoleReview(
  name: string | undefined,
  { text, base, changed }: Draft,
  workbench: Workbench,
  directory: Directory | undefined,
): RoleReview {
  const reading = useMemo(() => readDraft(text, "role", name, workbench.roles), [text, name, workbench]);
  const role = useMemo(() => reading.resource && { name: reading.resource.name, text }, [reading, text]);
  const saved = useMemo(
    () => (name === undefined || base.revision === null ? undefined : { name, text: base.yaml }),
    [name, base],
  );
  // After a merge, the saved role is newer than the one that the page came with.
  const stored = useMemo(
    () => [...workbench.roles.filter((other) => other.name !== name), ...(saved ? [saved] : [])],
    [workbench, name, saved],
  );
  const roles = useMemo(() => (role ? withDraft(stored, role) : stored), [stored, role]);

  const policyQuestion = useMemo(
    () => role && { policies: workbench.policies, roles: stored, draft: role },
    [workbench, stored, role],
  );
  const impactQuestion = useMemo(() => {
    if (!role || !directory || !changed) return undefined;
    const members = directory.members.filter((member) => member.roles.includes(role.name));
    return { members, places: members.length > 0 ? directory.places : [], roles: stored, draft: role };
  }, [role, directory, changed, stored]);
  const lintQuestion = useMemo(
    () => role && { roles, members: directory?.members ?? [], only: role.name },
    [role, roles, directory],
  );

  return {
    ...reading,
    saved,
    role,
    roles,
    policyQuestion,
    policies: useReview("policyEffects", policyQuestion),
    impact: useReview("impact", impactQuestion),
    lint: useReview("lint", lintQuestion),
  };
}
