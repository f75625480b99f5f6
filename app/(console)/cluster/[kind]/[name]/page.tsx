import type { Metadata } from "next";
import { CLUSTER_PATH } from "@/components/cluster/paths";
import { RoleEffect } from "@/components/cluster/role-effect";
import { SettleButtons } from "@/components/cluster/settle-buttons";
import { ChangeProof } from "@/components/compare/change-proof";
import { DiffView } from "@/components/ui/diff-view";
import { CircleCheck } from "@/components/ui/icons";
import { Notice } from "@/components/ui/notice";
import { Card, Page } from "@/components/ui/page";
import { NothingYet } from "@/components/ui/states";
import { toYaml } from "@/lib/resources/yaml-writer";
import { mightBeAllowed } from "@/lib/server/auth/permissions";
import { essenceOf } from "@/lib/server/cluster/copies";
import { clusterRoles, findDifference } from "@/lib/server/cluster/differences";
import { loadLink } from "@/lib/server/cluster/link";
import { page } from "@/lib/server/web/page";
import { applyAction, takeAction } from "@/app/(console)/cluster/actions";

export const metadata: Metadata = { title: "Review a change" };

export default page(async (context, { params }: { params: Promise<{ kind: string; name: string }> }) => {
  const { kind, name: encoded } = await params;
  const name = decodeURIComponent(encoded);
  const difference = await findDifference(context, kind, name);
  const link = await loadLink(context.store);
  const heading = { title: `${kind}/${name}`, parents: [{ label: "Cluster", href: CLUSTER_PATH }] };
  if (!difference || !link) {
    return (
      <Page {...heading}>
        <NothingYet icon={CircleCheck} title="Nothing to review">
          No change to this resource waits to be applied.
        </NothingYet>
      </Page>
    );
  }

  const { action, drift, fingerprint } = difference;
  const [base = "", current = "", local = ""] = [difference.base, difference.current, difference.local?.value].map(
    (value) => value && toYaml(essenceOf(kind, value)),
  );
  const buttons = mightBeAllowed(context.actor, action ?? "update", kind) && (
    <SettleButtons
      reviewed={{ kind, name, fingerprint }}
      action={action}
      drift={drift}
      cluster={link.name}
      onCluster={current !== ""}
      apply={applyAction}
      take={takeAction}
    />
  );
  return (
    <Page {...heading} actions={buttons}>
      {drift && (
        <Notice tone="warning" title="Drift">
          <p className="first-letter:uppercase">{drift}</p>
        </Notice>
      )}
      {base && base !== current && (
        <Card flush title={`What changed on ${link.name}`}>
          {kind === "role" && current && <ChangeProof name={name} before={base} after={current} />}
          <DiffView label="What changed on the cluster" before={base} after={current} />
        </Card>
      )}
      <div className="grid items-start gap-4 xl:auto-cols-fr xl:grid-flow-col">
        <Card
          flush
          title={action ? `What applying would change on ${link.name}` : "From the cluster’s copy to Gatehouse’s"}
        >
          {local === current ? (
            <p className="text-muted px-4 py-3">No field that can be shown differs. A secret may have been changed.</p>
          ) : (
            <DiffView label="From the cluster’s copy to Gatehouse’s" before={current} after={local} />
          )}
        </Card>
        {kind === "role" && local && action && (
          <div className="flex min-w-0 flex-col gap-4">
            <RoleEffect roles={await clusterRoles(context)} draft={{ name, text: local }} />
          </div>
        )}
      </div>
    </Page>
  );
});
