import { saveYaml } from "@/app/(console)/resources/actions";
import { RoleEditor } from "@/components/role-editor/role-editor";
import { openForEditing } from "@/lib/server/resources/edit";
import { page } from "@/lib/server/web/page";
import { loadWorkbench } from "@/lib/server/workbench/load";

export { generateMetadata } from "@/app/(console)/resources/[kind]/[name]/layout";

export default page(async (context, { params }: { params: Promise<{ name: string }> }) => {
  const name = decodeURIComponent((await params).name);
  const opened = await openForEditing(context, "role", name);
  return <RoleEditor name={name} opened={opened} workbench={await loadWorkbench(context)} save={saveYaml} />;
});
