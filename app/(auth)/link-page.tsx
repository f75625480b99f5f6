import type { ReactElement } from "react";
import { EntryCard } from "@/components/accounts/entry-card";
import { LinkForm } from "@/components/accounts/entry-forms";
import { FirstRender } from "@/components/accounts/first-render";
import { ButtonLink } from "@/components/ui/button";
import { textParam, type SearchParams } from "@/components/ui/search-params";
import { describeLink } from "@/lib/server/auth/enrolment";
import { getRuntime } from "@/lib/server/runtime";
import { redeemLinkAction } from "./actions";

interface LinkPageProps {
  searchParams: Promise<SearchParams>;
  title: string;
  description: string;
  verb: string;
  /** How to get a link that works. */
  remedy: string;
}

/** Opening a link does not use it up, since mail scanners and chat previews open links too. */
export async function LinkPage({
  searchParams,
  title,
  description,
  verb,
  remedy,
}: LinkPageProps): Promise<ReactElement> {
  const secret = textParam(await searchParams, "token");
  const link = await describeLink(getRuntime().store, secret);
  // Using the link renders the page again, which must not call it dead in the moment before the browser moves on.
  return (
    <FirstRender>
      {link ? (
        <EntryCard title={title} description={description}>
          <LinkForm redeem={redeemLinkAction} secret={secret} name={link.accountName ?? undefined} verb={verb} />
        </EntryCard>
      ) : (
        <EntryCard title="This link has been used or has expired" description={remedy}>
          <ButtonLink href="/sign-in">Go to sign-in</ButtonLink>
        </EntryCard>
      )}
    </FirstRender>
  );
}
