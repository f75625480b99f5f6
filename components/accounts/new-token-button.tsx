"use client";

import { useState, type ReactElement } from "react";
import { ActionForm, type Perform } from "@/components/ui/action-form";
import { Field, Input, Select } from "@/components/ui/field";
import { Plus } from "@/components/ui/icons";
import { HOUR_MS } from "@/lib/common/time";
import type { IssuedCredential } from "@/lib/server/auth/credentials";
import type { TokenRequest } from "@/lib/server/auth/tokens";
import { DialogButton } from "./dialog-button";
import { ShownOnce } from "./shown-once";

const LIFETIME_HOURS = { "1 hour": 1, "12 hours": 12, "7 days": 168, "30 days": 720, "90 days": 2160, "1 year": 8760 };

interface NewTokenProps {
  sign: Perform<TokenRequest, IssuedCredential>;
  user: string;
  /** An administrator may name someone else. */
  forAnyone: boolean;
}

function NewTokenForm({ sign, user, forAnyone, onClose }: NewTokenProps & { onClose(): void }): ReactElement {
  const [token, setToken] = useState<IssuedCredential>();
  if (token) {
    return (
      <ShownOnce secret={token.secret} onClose={onClose}>
        Send this as <code>Authorization: Bearer</code>, or save it in a file for <code>--identity</code>.
      </ShownOnce>
    );
  }
  return (
    <ActionForm
      verb="Create token"
      submit={(text) =>
        sign({ user: text("user").trim() || user, label: text("label"), ttlMs: Number(text("hours")) * HOUR_MS })
      }
      onDone={setToken}
      onCancel={onClose}
    >
      <Field label="Purpose">
        <Input name="label" required maxLength={300} placeholder="Role checks in CI" autoComplete="off" />
      </Field>
      {forAnyone && (
        <Field
          label="Acts as"
          hint="An account, or an imported user. The token has whatever roles they have at the time."
        >
          <Input name="user" required defaultValue={user} autoComplete="off" autoCapitalize="none" />
        </Field>
      )}
      <Field label="Expires in">
        <Select name="hours" defaultValue={LIFETIME_HOURS["30 days"]}>
          {Object.entries(LIFETIME_HOURS).map(([label, hours]) => (
            <option key={hours} value={hours}>
              {label}
            </option>
          ))}
        </Select>
      </Field>
    </ActionForm>
  );
}

export function NewTokenButton(props: NewTokenProps): ReactElement {
  return (
    <DialogButton
      variant="primary"
      label={
        <>
          <Plus />
          New token
        </>
      }
      title="New API token"
    >
      {(close) => <NewTokenForm {...props} onClose={close} />}
    </DialogButton>
  );
}
