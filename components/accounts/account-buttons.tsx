"use client";

import { useRouter } from "next/navigation";
import { useState, type ReactElement } from "react";
import { ActionForm, type Perform } from "@/components/ui/action-form";
import { Button } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { Link2, Pencil, Trash2 } from "@/components/ui/icons";
import { toast } from "@/components/ui/toast";
import type { Account } from "@/lib/server/auth/accounts";
import type { Traits } from "@/lib/server/context";
import { DialogButton } from "./dialog-button";
import { fromDraft, GrantsFields, type GrantsDraft } from "./grants-fields";
import { LinkShownOnce, type ShareableLink } from "./shown-once";

interface EditProps {
  account: Account;
  roleNames: readonly string[];
  update: Perform<{ name: string; revision: string; roles: string[]; traits: Traits }>;
}

function EditForm({ account, roleNames, update, onClose }: EditProps & { onClose(): void }): ReactElement {
  const [{ name, revision }] = useState(account);
  const [draft, setDraft] = useState<GrantsDraft>({
    roles: [...account.roles],
    traits: Object.entries(account.traits),
  });
  function onDone(): void {
    toast(`Saved. It applies to ${name}’s sessions and tokens at once.`);
    onClose();
  }
  return (
    <ActionForm
      verb="Save"
      submit={() => update({ name, revision, ...fromDraft(draft) })}
      onDone={onDone}
      onCancel={onClose}
    >
      <GrantsFields draft={draft} onChange={setDraft} roleNames={roleNames} />
    </ActionForm>
  );
}

export function EditAccountButton(props: EditProps): ReactElement {
  return (
    <DialogButton
      label={
        <>
          <Pencil />
          Edit roles
        </>
      }
      title={`Roles of ${props.account.name}`}
    >
      {(close) => <EditForm {...props} onClose={close} />}
    </DialogButton>
  );
}

interface ResetProps {
  account: Account;
  reset: Perform<{ name: string }, ShareableLink>;
}

function ResetForm({ account: { name, invited }, reset, onClose }: ResetProps & { onClose(): void }): ReactElement {
  const [link, setLink] = useState<ShareableLink>();
  if (link) return <LinkShownOnce link={link} onClose={onClose} />;
  return (
    <ActionForm verb="Create link" submit={() => reset({ name })} onDone={setLink} onCancel={onClose}>
      <p className="text-muted">
        {invited
          ? "The earlier invitation stops working."
          : `The current password works until the link is used. Then all of ${name}’s sessions and tokens end.`}
      </p>
    </ActionForm>
  );
}

export function ResetAccountButton(props: ResetProps): ReactElement {
  const text = props.account.invited ? "Invite again" : "Reset password";
  return (
    <DialogButton
      label={
        <>
          <Link2 />
          {text}
        </>
      }
      title={text}
    >
      {(close) => <ResetForm {...props} onClose={close} />}
    </DialogButton>
  );
}

interface DeleteProps {
  name: string;
  isOwn: boolean;
  remove: Perform<{ name: string }>;
}

export function DeleteAccountButton({ name, isOwn, remove }: DeleteProps): ReactElement {
  const router = useRouter();
  const [open, setOpen] = useState(false);
  async function onConfirm(): Promise<string | undefined> {
    const result = await remove({ name });
    if (!result.ok) return result.error.message;
    toast(`Deleted the account ${name}.`);
    router.push("/accounts");
  }
  return (
    <>
      <Button onClick={() => setOpen(true)}>
        <Trash2 />
        Delete
      </Button>
      <ConfirmDialog
        open={open}
        onClose={() => setOpen(false)}
        title={isOwn ? "Delete your own account?" : `Delete the account ${name}?`}
        verb="Delete account"
        typeToConfirm={isOwn ? name : undefined}
        onConfirm={onConfirm}
      >
        <p>Its sessions and tokens end at once. Its entries in the audit log stay.</p>
      </ConfirmDialog>
    </>
  );
}
