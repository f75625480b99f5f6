import { saveYaml } from "@/app/(console)/resources/actions";
import { resourceParams, type ResourceProps } from "@/app/(console)/resources/params";
import { namesOf } from "@/components/resources/kind-names";
import { listPath, resourcePath } from "@/components/resources/paths";
import { YamlForm } from "@/components/resources/yaml-form";
import { Page } from "@/components/ui/page";
import { requirePermission } from "@/lib/server/auth/permissions";
import { textVersionOf } from "@/lib/server/resources/edit";
import { getResource } from "@/lib/server/resources/queries";
import { page } from "@/lib/server/web/page";

export default page(async (context, props: ResourceProps) => {
  const { kind, name } = await resourceParams(props);
  const resource = await getResource(context, kind, name);
  requirePermission(context.actor, "update", kind, { resource: resource.value });
  const parents = [
    { label: namesOf(kind).title, href: listPath(kind) },
    { label: resource.title, href: resourcePath(kind, name) },
  ];
  return (
    <Page title="Edit" parents={parents} width="narrow">
      <YamlForm kind={kind} name={name} opened={textVersionOf(resource)} save={saveYaml} />
    </Page>
  );
});
