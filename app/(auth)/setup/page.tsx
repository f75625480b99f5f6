import type { Metadata } from "next";
import type { ReactElement } from "react";
import { LinkPage } from "@/app/(auth)/link-page";
import type { SearchParams } from "@/components/ui/search-params";

export const metadata: Metadata = { title: "Set up" };

export default function SetupPage({ searchParams }: { searchParams: Promise<SearchParams> }): ReactElement {
  return (
    <LinkPage
      searchParams={searchParams}
      title="Create the first administrator"
      description="This account may do everything in Gatehouse, and can invite the rest of the team."
      verb="Create account"
      remedy="Until there is an administrator, the server prints a new link each time it starts."
    />
  );
}
