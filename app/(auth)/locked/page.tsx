import type { Metadata } from "next";
import { redirect } from "next/navigation";
import type { ReactElement } from "react";
import { signOutAction } from "@/app/(auth)/actions";
import { WaitForUnlock } from "@/components/locks/lock-gate";
import { textParam, type SearchParams } from "@/components/ui/search-params";
import { localPath } from "@/lib/server/web/local-path";
import { currentStanding } from "@/lib/server/web/standing";

export const metadata: Metadata = { title: "Locked out" };

export default async function LockedPage(props: { searchParams: Promise<SearchParams> }): Promise<ReactElement> {
  const standing = await currentStanding();
  if (standing.state !== "locked") redirect(localPath(textParam(await props.searchParams, "next")));
  return <WaitForUnlock message={standing.message} signOut={signOutAction} />;
}
