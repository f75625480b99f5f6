import { saveYaml } from "@/app/(console)/resources/actions";
import { PolicyEditor } from "@/components/policies/policy-editor";
import { openForEditing } from "@/lib/server/resources/edit";
import { page } from "@/lib/server/web/page";
import { loadWorkbench } from "@/lib/server/workbench/load";

export { generateMetadata } from "@/app/(console)/resources/[kind]/[name]/layout";

export default page(async (context, { params }: { params: Promise<{ name: string }> }) => {
  const name = decodeURIComponent((await params).name);
  const opened = await openForEditing(context, "role_policy", name);
  return <PolicyEditor name={name} opened={opened} workbench={await loadWorkbench(context)} save={saveYaml} />;
});
