import type { ReactElement } from "react";
import { EntryCard } from "@/components/accounts/entry-card";
import { buttonClass } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";

export function LockedOut({ message }: { message: string }): ReactElement {
  return (
    <EntryCard title="You are locked out" description="This page lets you back in as soon as the lock ends.">
      <Notice tone="danger">
        <p className="whitespace-pre-wrap">{message}</p>
      </Notice>
      {/* A full load, so that nothing of the locked session stays in memory. */}
      <a href="/sign-in" className={buttonClass()}>
        Sign in as someone else
      </a>
    </EntryCard>
  );
}
