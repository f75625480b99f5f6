import type { Metadata } from "next";
import { redirect } from "next/navigation";
import { Filters } from "@/components/recordings/filters";
import { ImportButton } from "@/components/recordings/import-button";
import { KeepRefreshing } from "@/components/recordings/keep-refreshing";
import { outlineOf } from "@/components/recordings/outline";
import { RECORDINGS_PATH } from "@/components/recordings/paths";
import { RecordingTable } from "@/components/recordings/recording-table";
import { SearchResults } from "@/components/recordings/search-results";
import { filterView } from "@/components/recordings/view";
import { ButtonLink } from "@/components/ui/button";
import { CopyableLine } from "@/components/ui/copy";
import { countOf } from "@/components/ui/format";
import { ChevronLeft, ChevronRight, Clapperboard } from "@/components/ui/icons";
import { Notice } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { PageStep } from "@/components/ui/pagination";
import { pageParam, textParam, withParams, type SearchParams } from "@/components/ui/search-params";
import { NothingMatches, NothingYet } from "@/components/ui/states";
import { alwaysAllowed, mightBeAllowed } from "@/lib/server/auth/permissions";
import { recordingFilterSchema } from "@/lib/server/recordings/filter";
import { listRecordings } from "@/lib/server/recordings/list";
import { hasUnsearchable, searchRecordings } from "@/lib/server/recordings/search";
import { retentionNote } from "@/lib/server/retention/period";
import { glancesAt } from "@/lib/server/summaries/read";
import { page } from "@/lib/server/web/page";

const PAGE_SIZE = 25;

export const metadata: Metadata = { title: "Recordings" };

export default page(async (context, props: { searchParams: Promise<SearchParams> }) => {
  const params = await props.searchParams;
  const view = filterView(params);
  const filter = recordingFilterSchema.parse(view);
  const q = textParam(params, "q").trim().slice(0, 500);
  const pageNumber = pageParam(params);
  const window = { offset: (pageNumber - 1) * PAGE_SIZE, limit: PAGE_SIZE };
  const found = q ? await searchRecordings(context, { ...filter, q }, window) : undefined;
  const listed = await listRecordings(context, { ...filter, summary: q }, window);
  const glances = await glancesAt(context, listed.items);
  const items = [...listed.items, ...(found?.items ?? [])];
  const more = listed.more || found?.more;

  const pagePath = (number: number): string =>
    withParams(RECORDINGS_PATH, { q, ...view, page: number > 1 ? number : undefined });
  if (items.length === 0 && pageNumber > 1) redirect(pagePath(1));
  const isFiltered = pagePath(1) !== RECORDINGS_PATH;
  const isEmpty = items.length === 0 && !isFiltered;
  const mayImport = mightBeAllowed(context.actor, "create", "session");
  const notes = [
    !alwaysAllowed(context.actor, "list", "session") &&
      "Your roles let you see only some sessions, such as those you took part in.",
    await retentionNote(context.store, "recordings"),
  ];

  const empty = isEmpty ? (
    <NothingYet icon={Clapperboard} title="No recordings yet">
      {mayImport ? (
        <>
          <p className="mb-3">
            Import Teleport’s recordings to play them and to search what was on screen. For a whole folder:
          </p>
          <CopyableLine text="gatehouse recordings import /var/lib/teleport/log/records" />
        </>
      ) : (
        "Sessions that you may watch will be listed here."
      )}
    </NothingYet>
  ) : (
    <NothingMatches action={<ButtonLink href={RECORDINGS_PATH}>Show all recordings</ButtonLink>}>
      {q
        ? "No line of a screen, no query, no request and no summary holds this text."
        : "No recording passes all of these filters."}
    </NothingMatches>
  );

  return (
    <Page
      title="Recordings"
      description={notes.filter(Boolean).join(" ")}
      aside={
        <span aria-live="polite" className="sr-only">
          {isFiltered && `${more ? "Over " : ""}${countOf(items.length, "result")}`}
        </span>
      }
      actions={mayImport && <ImportButton primary={isEmpty} />}
    >
      {!isEmpty && <Filters view={view} isFiltered={isFiltered} />}
      {found && (await hasUnsearchable(context)) && (
        <Notice>Recordings that are encrypted, or not indexed yet, were not searched.</Notice>
      )}
      {found && listed.items.length > 0 && <h2 className="text-muted -mb-2">In summaries</h2>}
      {(listed.items.length > 0 || items.length === 0) && (
        <RecordingTable items={listed.items} glances={glances} empty={empty} />
      )}
      {found && found.items.length > 0 && listed.items.length > 0 && (
        <h2 className="text-muted -mb-2">In the sessions themselves</h2>
      )}
      {found && found.items.length > 0 && (
        <SearchResults
          items={found.items.map((each) => ({ ...each, recording: outlineOf(each.recording) }))}
          query={q}
        />
      )}
      {(more || pageNumber > 1) && (
        <nav aria-label="Pages" className="flex justify-end gap-2">
          <PageStep href={pageNumber > 1 ? pagePath(pageNumber - 1) : undefined}>
            <ChevronLeft /> Newer
          </PageStep>
          <PageStep href={more ? pagePath(pageNumber + 1) : undefined}>
            Older <ChevronRight />
          </PageStep>
        </nav>
      )}
      {listed.items.some(({ state }) => state === "indexing") && <KeepRefreshing />}
    </Page>
  );
});
