import { redirect } from "next/navigation";
import { restore } from "@/app/(console)/resources/actions";
import { resourceParams, type ResourceProps } from "@/app/(console)/resources/params";
import { ChangeProof } from "@/components/compare/change-proof";
import { historyPath } from "@/components/resources/paths";
import { ResourcePage } from "@/components/resources/resource-page";
import { RestoreButton } from "@/components/resources/restore-button";
import { VersionList } from "@/components/resources/version-list";
import { Badge } from "@/components/ui/badge";
import { DiffView } from "@/components/ui/diff-view";
import { formatUtc } from "@/components/ui/format";
import { Card, Toolbar } from "@/components/ui/page";
import { PageStep } from "@/components/ui/pagination";
import { numberParam, withParams } from "@/components/ui/search-params";
import { mightBeAllowed } from "@/lib/server/auth/permissions";
import { findResource } from "@/lib/server/resources/browse";
import { resourceHistory } from "@/lib/server/resources/history";
import { yamlOf } from "@/lib/server/resources/stored";
import { page } from "@/lib/server/web/page";

const PAGE_SIZE = 25;

export default page(async (context, props: ResourceProps) => {
  const { kind, name } = await resourceParams(props);
  const query = await props.searchParams;
  const before = numberParam(query, "before");
  const history = await resourceHistory(context, kind, name, { beforeId: before });
  const current = await findResource(context, kind, name);

  const versions = history.slice(0, PAGE_SIZE);
  const shown = versions.find(({ id }) => id === numberParam(query, "version")) ?? versions[0];
  if (!shown) redirect(historyPath(kind, name));
  const previous = shown.action === "updated" ? (history[history.indexOf(shown) + 1]?.yaml ?? "") : "";
  const change =
    shown.action === "deleted" ? { before: shown.yaml, after: "" } : { before: previous, after: shown.yaml };

  const currentYaml = current ? yamlOf(current) : "";
  const restorable = shown.yaml !== currentYaml && mightBeAllowed(context.actor, current ? "update" : "create", kind);
  const input = { kind, name, id: shown.id, revision: current?.revision ?? null };
  const olderHref = history.length > PAGE_SIZE ? withParams("", { before: versions.at(-1)?.id }) : undefined;

  return (
    <ResourcePage
      resource={current ?? { kind, name, title: name }}
      tab="history"
      badge={!current && <Badge tone="danger">deleted</Badge>}
    >
      <div className="grid items-start gap-4 lg:grid-cols-[26rem_minmax(0,1fr)]">
        <div className="flex flex-col gap-3">
          <VersionList
            versions={versions}
            shown={shown}
            currentRevision={current?.revision}
            href={({ id }) => withParams("", { before, version: id })}
          />
          {(before || olderHref) && (
            <Toolbar className="justify-end">
              <PageStep href={before ? historyPath(kind, name) : undefined}>Newest</PageStep>
              <PageStep href={olderHref}>Older</PageStep>
            </Toolbar>
          )}
        </div>
        <Card
          flush
          title={formatUtc(shown.at)}
          actions={
            restorable && (
              <RestoreButton
                input={input}
                currentYaml={currentYaml}
                restoredYaml={shown.yaml}
                locksOut={shown.selfLock && context.actor.name}
                restore={restore}
              />
            )
          }
        >
          <div key={shown.id} className="divide-y">
            {kind === "role" && previous && <ChangeProof name={name} {...change} />}
            <DiffView label="What this version changed" {...change} />
          </div>
        </Card>
      </div>
    </ResourcePage>
  );
});
