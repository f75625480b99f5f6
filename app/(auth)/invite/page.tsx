import type { Metadata } from "next";
import type { ReactElement } from "react";
import { LinkPage } from "@/app/(auth)/link-page";
import type { SearchParams } from "@/components/ui/search-params";

export const metadata: Metadata = { title: "Invitation" };

export default function InvitePage({ searchParams }: { searchParams: Promise<SearchParams> }): ReactElement {
  return (
    <LinkPage
      searchParams={searchParams}
      title="Welcome to Gatehouse"
      description="You have been invited. Choose a password to finish."
      verb="Create account"
      remedy="Ask whoever invited you for a new one."
    />
  );
}
