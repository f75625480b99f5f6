"use client";

import { useState, type ReactElement } from "react";
import { ActionForm, type Perform } from "@/components/ui/action-form";
import { Field, Input } from "@/components/ui/field";
import { UserPlus } from "@/components/ui/icons";
import type { Traits } from "@/lib/server/context";
import { DialogButton } from "./dialog-button";
import { fromDraft, GrantsFields, type GrantsDraft } from "./grants-fields";
import { LinkShownOnce, type ShareableLink } from "./shown-once";

interface InviteProps {
  invite: Perform<{ name: string; roles: string[]; traits: Traits }, ShareableLink>;
  roleNames: readonly string[];
}

function InviteForm({ invite, roleNames, onClose }: InviteProps & { onClose(): void }): ReactElement {
  const [draft, setDraft] = useState<GrantsDraft>({ roles: [], traits: [] });
  const [link, setLink] = useState<ShareableLink>();
  if (link) return <LinkShownOnce link={link} onClose={onClose} />;
  return (
    <ActionForm
      verb="Create invitation"
      submit={(text) => invite({ name: text("name"), ...fromDraft(draft) })}
      onDone={setLink}
      onCancel={onClose}
    >
      <Field label="Username">
        <Input name="name" required autoComplete="off" autoCapitalize="none" />
      </Field>
      <GrantsFields draft={draft} onChange={setDraft} roleNames={roleNames} />
    </ActionForm>
  );
}

export function InviteButton(props: InviteProps): ReactElement {
  return (
    <DialogButton
      variant="primary"
      label={
        <>
          <UserPlus />
          Invite
        </>
      }
      title="Invite someone"
    >
      {(close) => <InviteForm {...props} onClose={close} />}
    </DialogButton>
  );
}
