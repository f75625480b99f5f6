"use client";

import { useRouter } from "next/navigation";
import { useMemo, type ReactElement } from "react";
import type { SaveText } from "@/components/editing/use-draft";
import { withDraft } from "@/components/policies/effects";
import { PolicyEffects } from "@/components/policies/policy-effects";
import { ProverStatus } from "@/components/prover/prover-status";
import { useProver } from "@/components/prover/use-prover";
import { ProofCard } from "@/components/role-editor/proof-card";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { DiffView } from "@/components/ui/diff-view";
import { Card } from "@/components/ui/page";
import { toast } from "@/components/ui/toast";
import type { StoredText, Workbench } from "@/lib/server/workbench/load";

export interface RoleChange {
  role: StoredText;
  /** The role's text afterwards. */
  text: string;
  title: string;
  description: string;
  verb: string;
}

interface ChangeDialogProps {
  change: RoleChange;
  workbench: Workbench;
  save: SaveText;
  onClose(): void;
}

/** A change to a stored role, with its diff and its proof, before it is saved. */
export function ChangeDialog({
  change,
  workbench: { roles, policies },
  save,
  onClose,
}: ChangeDialogProps): ReactElement {
  const router = useRouter();
  const { role, text, title, description, verb } = change;
  const draft = useMemo(() => ({ name: role.name, text }), [role, text]);
  const check = useProver(
    "policyEffects",
    useMemo(() => ({ policies, roles, draft }), [policies, roles, draft]),
  );
  const setbacks = check.last?.value.filter(({ worse }) => worse) ?? [];

  async function apply(): Promise<string | undefined> {
    const result = await save({ kind: "role", ...draft, revision: role.revision });
    if (!result.ok) return result.error.message;
    router.refresh();
    if (result.value.status === "conflict")
      return "Someone changed this role in the meantime, so nothing was saved. Close this to see what lint finds now.";
    toast(`Saved ${role.name}.`);
  }

  return (
    <ConfirmDialog
      open
      title={title}
      verb={setbacks.length > 0 ? `${verb} anyway` : verb}
      variant={setbacks.length > 0 ? "danger" : "primary"}
      waiting={check.status === "loading" || check.status === "working"}
      onConfirm={apply}
      onClose={onClose}
      className="max-w-2xl"
    >
      <p className="wrap-anywhere">{description}</p>
      <div className="text-fg flex flex-col gap-3">
        <DiffView label="Changes" before={role.text} after={text} className="max-h-72 rounded-lg border" />
        <ProofCard saved={role} draft={draft} />
        {check.status === "failed" && <ProverStatus run={check} />}
        {setbacks.length > 0 && (
          <Card flush title="Policies">
            <PolicyEffects effects={setbacks} roles={withDraft(roles, draft)} />
          </Card>
        )}
      </div>
    </ConfirmDialog>
  );
}
