import type { Metadata } from "next";
import type { ReactElement } from "react";
import { signInAction } from "@/app/(auth)/actions";
import { EntryCard } from "@/components/accounts/entry-card";
import { SignInForm } from "@/components/accounts/entry-forms";
import { OrDivider, SignInButtons } from "@/components/sso/sign-in-buttons";
import { Notice } from "@/components/ui/notice";
import { Disclosure } from "@/components/ui/page";
import { textParam, type SearchParams } from "@/components/ui/search-params";
import { needsSetup } from "@/lib/server/auth/enrolment";
import { getRuntime } from "@/lib/server/runtime";
import { signInOptions } from "@/lib/server/sso/connectors";
import { localPath } from "@/lib/server/web/local-path";

export const metadata: Metadata = { title: "Sign in" };

export default async function SignInPage({
  searchParams,
}: {
  searchParams: Promise<SearchParams>;
}): Promise<ReactElement> {
  const next = localPath(textParam(await searchParams, "next"));
  const { store } = getRuntime();
  const options = await signInOptions(store);
  const connectorsFirst = options[0]?.isDefault;
  const connectors = <SignInButtons options={options} next={next} />;
  return (
    <EntryCard title="Sign in">
      {(await needsSetup(store)) && (
        <Notice tone="accent" title="Nobody has a password yet">
          Open the set-up link that the server printed when it started. It creates the first administrator.
        </Notice>
      )}
      {connectorsFirst && (
        <>
          {connectors}
          <OrDivider />
        </>
      )}
      <SignInForm signIn={signInAction} next={next} secondary={connectorsFirst} />
      {connectorsFirst === false && (
        <>
          <OrDivider />
          {connectors}
        </>
      )}
      <Disclosure summary="Cannot get in?">
        <p className="text-muted">
          An administrator can send you a reset link. On the console’s host,{" "}
          <code className="text-fg text-xs">gatehouse users reset NAME</code> prints one.
        </p>
      </Disclosure>
    </EntryCard>
  );
}
