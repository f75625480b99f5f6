"use client";

import type { ReactElement } from "react";
import type { Draft } from "@/components/editing/use-draft";
import { Button } from "@/components/ui/button";
import { useCommandKey } from "@/components/ui/shortcuts";

export function SaveDraftButton({ draft, valid }: { draft: Draft; valid: boolean }): ReactElement {
  useCommandKey("s", () => valid && draft.submit());
  return (
    <Button
      variant="primary"
      pending={draft.pending || draft.saved}
      disabled={!draft.canSave || !valid}
      onClick={draft.submit}
    >
      Save
    </Button>
  );
}
