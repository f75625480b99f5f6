import type { Metadata } from "next";
import { createLocksAction } from "@/app/(console)/locks/actions";
import { NewLockForm } from "@/components/locks/new-lock-form";
import { LOCKS_PATH } from "@/components/locks/paths";
import { Page } from "@/components/ui/page";
import { listParam, textParam, type SearchParams } from "@/components/ui/search-params";
import { parseTargetParam } from "@/lib/locks/targets";
import { lockSubjectOf } from "@/lib/server/locks/in-force";
import { requireMightLock } from "@/lib/server/locks/manage";
import { page } from "@/lib/server/web/page";

export const metadata: Metadata = { title: "New lock" };

export default page(async ({ actor }, { searchParams }: { searchParams: Promise<SearchParams> }) => {
  requireMightLock(actor);
  const query = await searchParams;
  const targets = listParam(query, "target").flatMap((text) => parseTargetParam(text) ?? []);
  const initial = { targets, message: textParam(query, "message") };
  return (
    <Page title="New lock" parents={[{ label: "Locks", href: LOCKS_PATH }]}>
      <NewLockForm
        key={JSON.stringify(initial)}
        initial={initial}
        self={lockSubjectOf(actor)}
        create={createLocksAction}
      />
    </Page>
  );
});
