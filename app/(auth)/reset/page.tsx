import type { Metadata } from "next";
import type { ReactElement } from "react";
import { LinkPage } from "@/app/(auth)/link-page";
import type { SearchParams } from "@/components/ui/search-params";

export const metadata: Metadata = { title: "Reset your password" };

export default function ResetPage({ searchParams }: { searchParams: Promise<SearchParams> }): ReactElement {
  return (
    <LinkPage
      searchParams={searchParams}
      title="Choose a new password"
      description="This ends all of the account’s sessions and API tokens."
      verb="Set password"
      remedy="Ask an administrator for a new one."
    />
  );
}
