import type { Metadata } from "next";
import { KeepFresh } from "@/components/cluster/keep-fresh";
import { PullButton } from "@/components/cluster/pull-button";
import { StatusTables } from "@/components/cluster/status-tables";
import { CopyableLine } from "@/components/ui/copy";
import { Cable } from "@/components/ui/icons";
import { Page } from "@/components/ui/page";
import { NothingYet } from "@/components/ui/states";
import { mightBeAllowed } from "@/lib/server/auth/permissions";
import { clusterStatus } from "@/lib/server/cluster/status";
import { page } from "@/lib/server/web/page";
import { pullAction } from "./actions";

export const metadata: Metadata = { title: "Cluster" };

const HOW_TO_LINK = "gatehouse serve --tctl PATH --tctl-auth-server HOST:PORT --tctl-identity FILE";

export default page(async (context) => {
  const status = await clusterStatus(context);
  const { link, parts } = status;
  return (
    <Page
      title="Cluster"
      description={
        link &&
        `Linked to ${link.name}${link.version ? `, Teleport ${link.version}` : ""}. Locks go there at once, and other changes when you apply them.`
      }
      actions={link && mightBeAllowed(context.actor, "update", "role") && <PullButton pull={pullAction} />}
    >
      {!link && (
        <NothingYet
          icon={Cable}
          title="No cluster is linked through tctl"
          className="max-w-2xl"
          action={<CopyableLine text={HOW_TO_LINK} label="Copy the command" />}
        >
          Once one is, a lock made here cuts real sessions, and its roles, users and resources are here without an
          export. The link is set on the host, as the server starts.
        </NothingYet>
      )}
      {(link || parts.length > 0) && (
        <>
          <StatusTables {...status} />
          <KeepFresh everyMs={5000} />
        </>
      )}
    </Page>
  );
});
