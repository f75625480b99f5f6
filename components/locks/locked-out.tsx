import type { ReactElement } from "react";
import { EntryCard } from "@/components/accounts/entry-card";
import { leave } from "@/components/accounts/leave";
import type { Perform } from "@/components/ui/action-form";
import { Button } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";

export interface LockedOutProps {
  message: string;
  signOut: Perform<void>;
}

export function LockedOut({ message, signOut }: LockedOutProps): ReactElement {
  return (
    <EntryCard title="You are locked out" description="This page lets you back in as soon as the lock ends.">
      <Notice tone="danger">
        <p className="whitespace-pre-wrap">{message}</p>
      </Notice>
      <Button onClick={() => void leave(signOut)}>Sign out</Button>
    </EntryCard>
  );
}
