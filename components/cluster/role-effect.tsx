"use client";

import { useMemo, type ReactElement } from "react";
import { useDirectory } from "@/components/access/use-directory";
import type { RoleText } from "@/components/prover/role-text";
import { ImpactCard } from "@/components/role-editor/impact-card";
import { ProofCard } from "@/components/role-editor/proof-card";
import { useReview } from "@/components/role-editor/use-review";
import { Notice } from "@/components/ui/notice";

interface RoleEffectProps {
  /** All of the cluster's roles, since a holder's other roles have a say. */
  roles: RoleText[];
  draft: RoleText;
}

/** What applying a role does on the cluster: the proof, and the users affected. */
export function RoleEffect({ roles, draft }: RoleEffectProps): ReactElement {
  const { directory, error } = useDirectory();
  const question = useMemo(
    () =>
      directory && {
        members: directory.members.filter((member) => member.roles.includes(draft.name)),
        places: directory.places,
        roles,
        draft,
      },
    [directory, roles, draft],
  );
  const impact = useReview("impact", question);
  return (
    <>
      <ProofCard saved={roles.find(({ name }) => name === draft.name)} draft={draft} />
      {directory && <ImpactCard review={impact} directory={directory} />}
      {error && (
        <Notice tone="danger" title="The users affected failed to load">
          {error}
        </Notice>
      )}
    </>
  );
}
