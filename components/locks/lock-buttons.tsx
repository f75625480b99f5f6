"use client";

import { useRouter } from "next/navigation";
import { useState, type ReactElement, type ReactNode } from "react";
import { DialogButton } from "@/components/accounts/dialog-button";
import { ActionForm, type Perform } from "@/components/ui/action-form";
import { Button } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { TimerOff, TimerReset, Trash2 } from "@/components/ui/icons";
import { toast } from "@/components/ui/toast";
import type { Expiry } from "@/lib/locks/draft";
import { ExpiryField, initialExpiry, readExpiry } from "./expiry-field";

export interface LockVersion {
  name: string;
  revision: string;
}

interface ExtendProps {
  version: LockVersion;
  /** Absent for a lock with no expiry. */
  end?: number;
  extend: Perform<LockVersion & Expiry>;
}

function ExtendForm({ version, end, extend, close }: ExtendProps & { close(): void }): ReactElement {
  const router = useRouter();
  const [choice, setChoice] = useState(initialExpiry("ttl"));
  const reading = readExpiry(choice);
  return (
    <ActionForm
      verb={end ? "Extend lock" : "Set expiry"}
      onCancel={close}
      submit={async () =>
        "expiry" in reading
          ? extend({ ...version, ...reading.expiry })
          : { ok: false, error: { code: "invalid", message: reading.problem } }
      }
      onDone={() => {
        toast("Changed when the lock ends.");
        close();
        router.refresh();
      }}
    >
      <ExpiryField value={choice} onChange={setChoice} extendsFrom={end} showProblem={false} />
    </ActionForm>
  );
}

export function ExtendButton(props: ExtendProps): ReactElement {
  const verb = props.end ? "Extend" : "Set expiry";
  const label = (
    <>
      <TimerReset /> {verb}
    </>
  );
  return (
    <DialogButton label={label} title={props.end ? "Extend this lock" : "Set when this lock ends"}>
      {(close) => <ExtendForm {...props} close={close} />}
    </DialogButton>
  );
}

const ENDINGS = {
  expire: {
    Icon: TimerOff,
    label: "Expire now",
    title: "End this lock now?",
    verb: "Expire lock",
    done: "Ended the lock.",
  },
  remove: { Icon: Trash2, label: "Remove", title: "Remove this lock?", verb: "Remove lock", done: "Removed the lock." },
};

interface EndButtonProps {
  ending: keyof typeof ENDINGS;
  version: LockVersion;
  perform: Perform<LockVersion>;
  /** Where to go afterwards. */
  nextHref: string;
  /** The consequence. */
  children: ReactNode;
}

export function EndButton({ ending, version, perform, nextHref, children }: EndButtonProps): ReactElement {
  const router = useRouter();
  // The version that the person saw when they were asked, even if the page has been refreshed since.
  const [asked, setAsked] = useState<LockVersion>();
  const { Icon, label, title, verb, done } = ENDINGS[ending];

  async function confirm(): Promise<string | undefined> {
    const result = await perform(asked ?? version);
    if (!result.ok) return result.error.message;
    toast(done);
    router.push(nextHref);
  }

  return (
    <>
      <Button onClick={() => setAsked(version)}>
        <Icon /> {label}
      </Button>
      <ConfirmDialog
        open={asked !== undefined}
        onClose={() => setAsked(undefined)}
        title={title}
        verb={verb}
        onConfirm={confirm}
      >
        {children}
      </ConfirmDialog>
    </>
  );
}
