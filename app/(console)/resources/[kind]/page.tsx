import type { Metadata } from "next";
import { redirect } from "next/navigation";
import { namesOf } from "@/components/resources/kind-names";
import { exportPath, newRolePath, plainListPath } from "@/components/resources/paths";
import { ResourcePanel } from "@/components/resources/resource-panel";
import { ResourceTable } from "@/components/resources/resource-table";
import { ButtonLink, DownloadLink } from "@/components/ui/button";
import { Download, FileUp, Plus } from "@/components/ui/icons";
import { Page } from "@/components/ui/page";
import { Pagination } from "@/components/ui/pagination";
import { ResultCount } from "@/components/ui/result-count";
import { SearchBox } from "@/components/ui/search-box";
import { pageParam, sortParam, textParam, withParams, type SearchParams } from "@/components/ui/search-params";
import { WithSidePanel } from "@/components/ui/side-panel";
import { NothingMatches, NothingYet } from "@/components/ui/states";
import { mightBeAllowed } from "@/lib/server/auth/permissions";
import { listResources } from "@/lib/server/resources/queries";
import { kindHandler } from "@/lib/server/resources/registry";
import { page } from "@/lib/server/web/page";

const PAGE_SIZE = 50;

interface Props {
  params: Promise<{ kind: string }>;
  searchParams: Promise<SearchParams>;
}

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  return { title: namesOf((await params).kind).title };
}

export default page(async (context, props: Props) => {
  const { kind } = kindHandler((await props.params).kind);
  const query = await props.searchParams;
  const search = textParam(query, "q");
  const sort = sortParam(query, ["title", "updatedAt"]);
  const pageNumber = pageParam(query);
  const window = { offset: (pageNumber - 1) * PAGE_SIZE, limit: PAGE_SIZE };
  const { items, total } = await listResources(context, kind, {
    search,
    sort: sort.by,
    descending: sort.descending,
    ...window,
  });

  const view = { q: search, sort: query.sort, page: query.page };
  if (items.length === 0 && pageNumber > 1) redirect(withParams(plainListPath(kind), { ...view, page: undefined }));

  const { title, plural, tctl } = namesOf(kind);
  const open = items.find(({ name }) => name === textParam(query, "open"));
  const isEmpty = total === 0 && search === "";
  const importLink = mightBeAllowed(context.actor, "create", kind) && (
    <ButtonLink href="/import" variant={isEmpty ? "primary" : "secondary"}>
      <FileUp /> Import
    </ButtonLink>
  );
  const exportLink = (
    <DownloadLink href={exportPath(kind)} download={`${tctl}.yaml`}>
      <Download /> Export all
    </DownloadLink>
  );
  const empty = isEmpty ? (
    <NothingYet title={`No ${plural} yet`} action={importLink}>
      Import the output of <code className="text-fg text-xs">tctl get {tctl}</code>.
    </NothingYet>
  ) : (
    <NothingMatches action={<ButtonLink href={plainListPath(kind)}>Clear the search</ButtonLink>}>
      No name, label or field of any of the {plural} holds all of these words.
    </NothingMatches>
  );

  return (
    <Page
      title={title}
      aside={<ResultCount count={total} searched={search !== ""} />}
      actions={
        !isEmpty && (
          <>
            {exportLink}
            {importLink}
            {kind === "role" && mightBeAllowed(context.actor, "create", kind) && (
              <ButtonLink href={newRolePath()} variant="primary">
                <Plus /> New role
              </ButtonLink>
            )}
          </>
        )
      }
    >
      {!isEmpty && (
        <SearchBox
          label={`Search ${plural}`}
          placeholder="Search names, fields and key=value"
          resets={["page", "open"]}
        />
      )}
      <WithSidePanel
        panel={
          open && (
            <ResourcePanel actor={context.actor} resource={open} closeHref={withParams(plainListPath(kind), view)} />
          )
        }
      >
        <ResourceTable
          kind={kind}
          items={items}
          sort={sort}
          openName={open?.name}
          rowHref={({ name }) => withParams("", { ...view, open: name })}
          empty={empty}
        />
        <Pagination page={pageNumber} pageSize={PAGE_SIZE} total={total} />
      </WithSidePanel>
    </Page>
  );
});
