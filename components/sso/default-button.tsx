"use client";

import { useTransition, type ReactElement } from "react";
import type { Perform } from "@/components/ui/action-form";
import { Button } from "@/components/ui/button";
import { toast } from "@/components/ui/toast";

interface DefaultButtonProps {
  name: string;
  isDefault: boolean;
  setDefault: Perform<{ name?: string }>;
}

export function DefaultButton({ name, isDefault, setDefault }: DefaultButtonProps): ReactElement {
  const [pending, startTransition] = useTransition();
  async function toggle(): Promise<void> {
    const result = await setDefault({ name: isDefault ? undefined : name }).catch(() => undefined);
    if (!result?.ok) toast(result?.error.message ?? "The server did not answer.", { tone: "danger" });
    else toast(isDefault ? "Local sign-in comes first again." : `${name} now comes first. Local sign-in still works.`);
  }
  return (
    <Button size="sm" pending={pending} onClick={() => startTransition(toggle)}>
      {isDefault ? "Unset default" : "Set as default"}
    </Button>
  );
}
