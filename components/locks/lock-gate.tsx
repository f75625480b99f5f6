"use client";

import { useEffect, useState, type ReactElement, type ReactNode } from "react";
import { EntryLayout } from "@/components/accounts/entry-layout";
import type { Perform } from "@/components/ui/action-form";
import { LockedOut, type LockedOutProps } from "./locked-out";
import { watchStanding } from "./standing";

/** Calls for the page afresh when a lock ends, as all that it showed is gone. */
function useLockMessage(initial?: string): string | undefined {
  const [message, setMessage] = useState(initial);
  const locked = message !== undefined;
  useEffect(
    () =>
      watchStanding(
        (standing) => {
          if (standing.state === "locked") setMessage(standing.message);
          else if (locked) location.reload();
        },
        { locked },
      ),
    [locked],
  );
  return message;
}

/** Takes the page away the moment that a lock lands on whoever is looking at it. */
export function LockGate({ signOut, children }: { signOut: Perform<void>; children: ReactNode }): ReactNode {
  const message = useLockMessage();
  if (message === undefined) return children;
  return (
    <EntryLayout>
      <LockedOut message={message} signOut={signOut} />
    </EntryLayout>
  );
}

/** For someone who was locked out before they asked for a page. */
export function WaitForUnlock({ message, signOut }: LockedOutProps): ReactElement {
  return <LockedOut message={useLockMessage(message) ?? message} signOut={signOut} />;
}
