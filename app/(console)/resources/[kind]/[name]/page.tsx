import { redirect } from "next/navigation";
import { remove } from "@/app/(console)/resources/actions";
import { resourceParams, type ResourceProps } from "@/app/(console)/resources/params";
import { DifferenceNotice } from "@/components/cluster/difference-notice";
import { DeleteButton } from "@/components/resources/delete-button";
import { exportPath, historyPath, newRolePath } from "@/components/resources/paths";
import { ResourceFacts } from "@/components/resources/resource-facts";
import { ResourceLinks } from "@/components/resources/resource-links";
import { ResourcePage } from "@/components/resources/resource-page";
import { DeletionConsequences, RoleReferences } from "@/components/resources/role-references";
import { Badge } from "@/components/ui/badge";
import { ButtonLink, DownloadLink } from "@/components/ui/button";
import { CopyButton } from "@/components/ui/copy";
import { Copy, Download } from "@/components/ui/icons";
import { Card } from "@/components/ui/page";
import { YamlView } from "@/components/ui/yaml-view";
import { mightBeAllowed } from "@/lib/server/auth/permissions";
import { findDifference } from "@/lib/server/cluster/differences";
import { maySeeCluster } from "@/lib/server/cluster/link";
import { isBuiltIn, mayChange } from "@/lib/server/resources/access";
import { findResource } from "@/lib/server/resources/browse";
import { resourceHistory } from "@/lib/server/resources/history";
import { yamlOf } from "@/lib/server/resources/stored";
import { page } from "@/lib/server/web/page";
import { referencesToRole } from "@/lib/server/workbench/references";

export default page(async (context, props: ResourceProps) => {
  const { kind, name } = await resourceParams(props);
  const resource = await findResource(context, kind, name);
  if (!resource) {
    // Links to a deleted resource lead to what is left of it. One that never existed has no history either.
    await resourceHistory(context, kind, name);
    redirect(historyPath(kind, name));
  }

  const { title, revision, preset } = resource;
  const yaml = yamlOf(resource);
  const references = kind === "role" ? await referencesToRole(context, name) : undefined;
  const difference = maySeeCluster(context.actor) && (await findDifference(context, kind, name));
  const actions = (
    <>
      <ResourceLinks actor={context.actor} resource={resource} />
      {kind === "role" && mightBeAllowed(context.actor, "create", kind) && (
        <ButtonLink href={newRolePath(name)}>
          <Copy /> Duplicate
        </ButtonLink>
      )}
      <DownloadLink href={exportPath(kind, name)} download={`${title}.yaml`}>
        <Download /> Export
      </DownloadLink>
      {mayChange(context.actor, "delete", resource) && (
        <DeleteButton resource={{ kind, name, title, revision }} remove={remove}>
          {references && <DeletionConsequences references={references} />}
        </DeleteButton>
      )}
    </>
  );

  return (
    <ResourcePage
      resource={resource}
      tab="details"
      badge={preset && <Badge>{isBuiltIn(kind, name) ? "built in" : "preset"}</Badge>}
      actions={actions}
    >
      {difference && <DifferenceNotice difference={difference} />}
      <div className="grid items-start gap-4 lg:grid-cols-[minmax(0,1fr)_24rem]">
        <Card flush title="YAML" actions={<CopyButton text={yaml} label="Copy the YAML" />}>
          <YamlView label={`YAML of ${title}`} text={yaml} />
        </Card>
        <div className="flex min-w-0 flex-col gap-4">
          <Card title="Summary">
            <ResourceFacts resource={resource} />
          </Card>
          {references && (
            <Card title="Used by">
              <RoleReferences references={references} />
            </Card>
          )}
        </div>
      </div>
    </ResourcePage>
  );
});
