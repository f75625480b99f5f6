"use client";

import type { ReactElement } from "react";
import { ActionForm, type Perform } from "@/components/ui/action-form";
import { Field, Input } from "@/components/ui/field";
import { NewPasswordField, PasswordInput } from "./password-input";

// These end in a full page load, so that nothing the router cached for someone else survives.

export function SignInForm({
  signIn,
  next,
  secondary,
}: {
  signIn: Perform<{ name: string; password: string }>;
  next: string;
  /** Below a default connector. */
  secondary?: boolean;
}): ReactElement {
  return (
    <ActionForm
      verb="Sign in"
      variant={secondary ? "secondary" : "primary"}
      submit={(text) => signIn({ name: text("name"), password: text("password") })}
      onDone={() => location.replace(next)}
    >
      <Field label="Username">
        <Input name="name" required autoFocus={!secondary} autoComplete="username" autoCapitalize="none" />
      </Field>
      <Field label="Password">
        <PasswordInput name="password" autoComplete="current-password" />
      </Field>
    </ActionForm>
  );
}

interface LinkFormProps {
  redeem: Perform<{ secret: string; name: string; password: string }>;
  secret: string;
  /** Absent when the link lets its holder choose. */
  name?: string;
  verb: string;
}

export function LinkForm({ redeem, secret, name, verb }: LinkFormProps): ReactElement {
  const fixed = name !== undefined;
  return (
    <ActionForm
      verb={verb}
      submit={(text) => redeem({ secret, name: text("name"), password: text("password") })}
      onDone={() => location.replace("/")}
    >
      <Field label="Username">
        <Input
          name="name"
          required
          defaultValue={name}
          readOnly={fixed}
          autoFocus={!fixed}
          autoComplete="username"
          autoCapitalize="none"
          className="read-only:bg-subtle read-only:text-muted"
        />
      </Field>
      <NewPasswordField label="Password" autoFocus={fixed} />
    </ActionForm>
  );
}
