import type { Metadata } from "next";
import { saveYaml } from "@/app/(console)/resources/actions";
import { WithRoles } from "@/components/prover/with-roles";
import { RoleEditor } from "@/components/role-editor/role-editor";
import { copyOfRole, NEW_ROLE } from "@/components/role-editor/starters";
import { textParam, type SearchParams } from "@/components/ui/search-params";
import { requireMightBeAllowed } from "@/lib/server/auth/permissions";
import { getResource } from "@/lib/server/resources/queries";
import { yamlOf } from "@/lib/server/resources/stored";
import { page } from "@/lib/server/web/page";
import { loadHandover } from "@/lib/server/workbench/handover";

export const metadata: Metadata = { title: "New role" };

export default page(async (context, props: { searchParams: Promise<SearchParams> }) => {
  requireMightBeAllowed(context.actor, "create", "role");
  const from = textParam(await props.searchParams, "from");
  const yaml = from ? copyOfRole(from, yamlOf(await getResource(context, "role", from))) : NEW_ROLE;
  const opened = { yaml, revision: null };
  return (
    <WithRoles
      key={from}
      title="New role"
      from={await loadHandover(context, "proofs")}
      view={RoleEditor}
      props={{ opened, save: saveYaml }}
    />
  );
});
