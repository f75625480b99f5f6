import type { Metadata } from "next";
import { saveYaml } from "@/app/(console)/resources/actions";
import { PolicyEditor } from "@/components/policies/policy-editor";
import { STARTER_NAMES, starterText } from "@/components/policies/starters";
import { WithRoles } from "@/components/prover/with-roles";
import { oneOf, textParam, type SearchParams } from "@/components/ui/search-params";
import { requireMightBeAllowed } from "@/lib/server/auth/permissions";
import { page } from "@/lib/server/web/page";
import { loadHandover } from "@/lib/server/workbench/handover";

export const metadata: Metadata = { title: "New policy" };

export default page(async (context, props: { searchParams: Promise<SearchParams> }) => {
  requireMightBeAllowed(context.actor, "create", "role_policy");
  const yaml = starterText(oneOf(textParam(await props.searchParams, "start"), STARTER_NAMES));
  const opened = { yaml, revision: null };
  return (
    <WithRoles
      title="New policy"
      from={await loadHandover(context, "proofs")}
      view={PolicyEditor}
      props={{ opened, save: saveYaml }}
    />
  );
});
