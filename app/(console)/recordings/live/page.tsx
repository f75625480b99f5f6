import type { Metadata } from "next";
import { LiveTable } from "@/components/recorder/live-table";
import { KeepRefreshing } from "@/components/recordings/keep-refreshing";
import { CopyableLine } from "@/components/ui/copy";
import { Radio } from "@/components/ui/icons";
import { Link } from "@/components/ui/link";
import { Page } from "@/components/ui/page";
import { NothingYet } from "@/components/ui/states";
import { listLiveSessions } from "@/lib/server/recordings/uploads/live";
import { page } from "@/lib/server/web/page";

export const metadata: Metadata = { title: "Live sessions" };

export default page(async (context) => {
  const sessions = await listLiveSessions(context);
  return (
    <Page
      title="Live sessions"
      aside={sessions.length}
      description="Terminals that are being recorded to this console. Those in a sync mode can be watched as they happen."
    >
      <LiveTable
        sessions={sessions}
        empty={
          <NothingYet icon={Radio} title="No session is under way">
            <p className="mb-3">
              To record a terminal, run this in it with{" "}
              <Link href="/tokens" className="link">
                an API token
              </Link>{" "}
              of yours:
            </p>
            <CopyableLine text="gatehouse record --addr URL --identity FILE" />
          </NothingYet>
        }
      />
      <KeepRefreshing />
    </Page>
  );
});
