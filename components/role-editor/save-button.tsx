"use client";

import { useRef, useState, type ReactElement } from "react";
import { flushSync } from "react-dom";
import type { Draft } from "@/components/editing/use-draft";
import { withDraft, type PolicyEffect, type PolicyEffectsInput } from "@/components/policies/effects";
import { PolicyEffects } from "@/components/policies/policy-effects";
import { prover } from "@/components/prover/client";
import { Button } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { countOf } from "@/components/ui/format";
import { useCommandKey } from "@/components/ui/shortcuts";

interface SaveButtonProps {
  draft: Draft;
  /** Absent while the text is no valid role. */
  question: PolicyEffectsInput | undefined;
  /** Set while the policies are checked, when the text must not change. */
  checking: boolean;
  onChecking(checking: boolean): void;
}

function titleOf(setbacks: PolicyEffect[]): string {
  const broken = setbacks.filter(({ result }) => result.verdict === "broken").length;
  if (broken === 0) return "This change may break a policy";
  return `This change breaks ${broken === 1 ? "a policy" : countOf(broken, "policy", "policies")}`;
}

/** Saves once the policies are proved for this very text, and otherwise asks first. */
export function SaveButton({ draft, question, checking, onChecking }: SaveButtonProps): ReactElement {
  const button = useRef<HTMLButtonElement>(null);
  const [setbacks, setSetbacks] = useState<PolicyEffect[]>();

  async function save(input: PolicyEffectsInput): Promise<void> {
    if (input.policies.length === 0) return draft.submit();
    onChecking(true);
    const effects = await prover.request("policyEffects", input).catch(() => undefined);
    onChecking(false);
    if (effects && !effects.some(({ worse }) => worse)) draft.submit();
    else setSetbacks(effects?.filter(({ worse }) => worse) ?? []);
  }

  useCommandKey("s", () => {
    // A value that is still being typed into a list joins it on blur.
    const { activeElement } = document;
    if (activeElement instanceof HTMLInputElement) flushSync(() => activeElement.blur());
    button.current?.click();
  });

  return (
    <>
      <Button
        ref={button}
        variant="primary"
        pending={checking || draft.pending || draft.saved}
        disabled={!draft.canSave || !question}
        onClick={() => question && save(question)}
      >
        Save
      </Button>
      {setbacks && question && (
        <ConfirmDialog
          open
          title={titleOf(setbacks)}
          verb="Save anyway"
          onConfirm={draft.submit}
          onClose={() => setSetbacks(undefined)}
          className="max-w-xl"
        >
          {setbacks.length === 0 ? (
            <p>The prover failed, so the policies were not checked.</p>
          ) : (
            <div className="text-fg rounded-lg border">
              <PolicyEffects effects={setbacks} roles={withDraft(question.roles, question.draft)} />
            </div>
          )}
        </ConfirmDialog>
      )}
    </>
  );
}
