"use client";

import type { ReactElement } from "react";
import { ActionForm, type Perform } from "@/components/ui/action-form";
import { Field } from "@/components/ui/field";
import { toast } from "@/components/ui/toast";
import { DialogButton } from "./dialog-button";
import { NewPasswordField, PasswordInput } from "./password-input";

export function ChangePasswordButton({
  change,
}: {
  change: Perform<{ current: string; password: string }>;
}): ReactElement {
  return (
    <DialogButton label="Change password" title="Change your password">
      {(close) => (
        <ActionForm
          verb="Change password"
          submit={(text) => change({ current: text("current"), password: text("password") })}
          onDone={() => {
            toast("Password changed. Your other sessions have ended.");
            close();
          }}
          onCancel={close}
        >
          <Field label="Current password">
            <PasswordInput name="current" autoComplete="current-password" />
          </Field>
          <NewPasswordField label="New password" />
        </ActionForm>
      )}
    </DialogButton>
  );
}
