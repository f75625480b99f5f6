import { redirect } from "next/navigation";
import { saveYaml } from "@/app/(console)/resources/actions";
import { WithRoles } from "@/components/prover/with-roles";
import { resourcePath } from "@/components/resources/paths";
import { RoleEditor } from "@/components/role-editor/role-editor";
import { isBuiltIn } from "@/lib/server/resources/access";
import { openForEditing } from "@/lib/server/resources/edit";
import { page } from "@/lib/server/web/page";
import { loadHandover } from "@/lib/server/workbench/handover";

export { generateMetadata } from "@/app/(console)/resources/[kind]/[name]/layout";

export default page(async (context, { params }: { params: Promise<{ name: string }> }) => {
  const name = decodeURIComponent((await params).name);
  if (isBuiltIn("role", name)) redirect(resourcePath("role", name));
  const opened = await openForEditing(context, "role", name);
  return (
    <WithRoles
      title={name}
      from={await loadHandover(context, "proofs")}
      view={RoleEditor}
      props={{ name, opened, save: saveYaml }}
    />
  );
});
