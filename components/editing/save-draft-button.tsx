"use client";

import type { ReactElement } from "react";
import { Button } from "@/components/ui/button";
import { useCommandKey } from "@/components/ui/shortcuts";
import type { Draft } from "./use-draft";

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
