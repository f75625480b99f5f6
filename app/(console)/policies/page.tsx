import type { Metadata } from "next";
import { NewPolicyMenu } from "@/components/policies/new-policy-menu";
import { PolicyList } from "@/components/policies/policy-list";
import { WithRoles } from "@/components/prover/with-roles";
import { exportPath } from "@/components/resources/paths";
import { DownloadLink } from "@/components/ui/button";
import { Download, ShieldCheck } from "@/components/ui/icons";
import { Page } from "@/components/ui/page";
import { NothingYet } from "@/components/ui/states";
import { requireMayExplore } from "@/lib/server/access/directory";
import { mightBeAllowed, requireMightListAndRead } from "@/lib/server/auth/permissions";
import { page } from "@/lib/server/web/page";
import { handOver, PARCELS } from "@/lib/server/workbench/handover";

export const metadata: Metadata = { title: "Policies" };

export default page(async (context) => {
  requireMayExplore(context.actor);
  requireMightListAndRead(context.actor, "role_policy");
  const parcel = await PARCELS.proofs(context);
  const { workbench } = parcel;
  const create = mightBeAllowed(context.actor, "create", "role_policy") && <NewPolicyMenu />;
  if (workbench.policies.length === 0) {
    return (
      <Page title="Policies">
        <NothingYet icon={ShieldCheck} title="No policies yet" action={create}>
          A policy states what must stay true of your roles, such as that contractors never reach production as root. It
          is proved for every possible user, and the role editor warns before a change breaks it.
        </NothingYet>
      </Page>
    );
  }
  const actions = (
    <>
      <DownloadLink href={exportPath("role_policy")} download="policies.yaml" title="For gatehouse roles check">
        <Download /> Export all
      </DownloadLink>
      {create}
    </>
  );
  return (
    <Page
      title="Policies"
      aside={workbench.policies.length}
      description="What must stay true of your roles, proved afresh each time you open this page."
      actions={actions}
    >
      <WithRoles from={handOver("proofs", parcel)} view={PolicyList} props={{}} />
    </Page>
  );
});
