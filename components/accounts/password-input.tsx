"use client";

import { useState, type ComponentProps, type ReactElement } from "react";
import { IconButton } from "@/components/ui/button";
import { Field, Input } from "@/components/ui/field";
import { Eye, EyeOff } from "@/components/ui/icons";
import { PASSWORD_LENGTH } from "@/lib/server/auth/password-rules";

export function PasswordInput(props: ComponentProps<"input">): ReactElement {
  const [shown, setShown] = useState(false);
  return (
    <div className="relative">
      <Input type={shown ? "text" : "password"} required autoCapitalize="none" className="pr-9" {...props} />
      <IconButton
        label={shown ? "Hide" : "Show"}
        onClick={() => setShown(!shown)}
        className="absolute top-0.5 right-0.5"
      >
        {shown ? <EyeOff /> : <Eye />}
      </IconButton>
    </div>
  );
}

export function NewPasswordField({ label, autoFocus }: { label: string; autoFocus?: boolean }): ReactElement {
  return (
    <Field label={label} hint={`At least ${PASSWORD_LENGTH.min} characters. Try a few unrelated words.`}>
      <PasswordInput
        name="password"
        autoComplete="new-password"
        minLength={PASSWORD_LENGTH.min}
        autoFocus={autoFocus}
      />
    </Field>
  );
}
