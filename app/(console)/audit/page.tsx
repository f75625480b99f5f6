import type { Metadata } from "next";
import { EventPanel } from "@/components/audit/event-panel";
import { recordingPath } from "@/components/recordings/paths";
import { EventTable } from "@/components/audit/event-table";
import { ExportMenu } from "@/components/audit/export-menu";
import { Filters } from "@/components/audit/filters";
import { HistogramCard } from "@/components/audit/histogram-card";
import { ImportDialog } from "@/components/audit/import-dialog";
import { LiveTail } from "@/components/audit/live-tail";
import { filterView } from "@/components/audit/read-view";
import { AUDIT_PATH, auditPath, isFiltered } from "@/components/audit/view";
import { ButtonLink } from "@/components/ui/button";
import { ChevronLeft, ChevronRight, ScrollText } from "@/components/ui/icons";
import { Page } from "@/components/ui/page";
import { PageStep } from "@/components/ui/pagination";
import { type SearchParams, textParam, withParams } from "@/components/ui/search-params";
import { WithSidePanel } from "@/components/ui/side-panel";
import { NothingMatches, NothingYet } from "@/components/ui/states";
import { parseEvent } from "@/lib/audit/event";
import { filterSchema } from "@/lib/audit/filter";
import { browseEvents } from "@/lib/server/audit/browse";
import { getEvent } from "@/lib/server/audit/search";
import { subjectsOf } from "@/lib/server/audit/subjects";
import { can } from "@/lib/server/auth/permissions";
import { recordingOfEvent } from "@/lib/server/recordings/access";
import { retentionNote } from "@/lib/server/retention/period";
import { page } from "@/lib/server/web/page";

export const metadata: Metadata = { title: "Audit log" };

export default page(async (context, props: { searchParams: Promise<SearchParams> }) => {
  const query = await props.searchParams;
  const view = filterView(query);
  const place = { before: textParam(query, "before"), after: textParam(query, "after") };
  const live = textParam(query, "live") === "1";
  const { rows, newer, older, latest } = await browseEvents(context, filterSchema.parse(view), place);
  const open = await getEvent(context, Number(textParam(query, "open")));

  const here = { ...view, ...place, live: live ? 1 : undefined };
  const hasNoEvents = rows.length === 0 && !isFiltered(view);
  const empty = hasNoEvents ? (
    <NothingYet icon={ScrollText} title="No events yet">
      Changes and sign-ins appear here. Import Teleport’s own log to search it too.
    </NothingYet>
  ) : (
    <NothingMatches action={<ButtonLink href={AUDIT_PATH}>Clear the filters</ButtonLink>}>
      {view.q
        ? "No event in this range has all of these words. Each is matched from the start of a word."
        : "No event passes all of these filters."}
    </NothingMatches>
  );
  const panel = open && (
    <EventPanel
      json={open.body}
      recordingHref={await recordingOfEvent(context, parseEvent(open.body)).then((sid) => sid && recordingPath(sid))}
      subjects={await subjectsOf(context, parseEvent(open.body))}
      closeHref={withParams(AUDIT_PATH, here)}
    />
  );

  return (
    <Page
      title="Audit log"
      description={await retentionNote(context.store, "events")}
      actions={
        <>
          <LiveTail live={live} latest={latest} />
          <ExportMenu view={view} />
          {can(context.actor, "create", "event") && <ImportDialog primary={hasNoEvents} />}
        </>
      }
    >
      <Filters view={view} latest={latest} />
      {rows.length > 0 && <HistogramCard view={view} latest={latest} />}
      <WithSidePanel panel={panel}>
        <EventTable
          rows={rows}
          openSeq={open?.seq}
          rowHref={(seq) => withParams("", { ...here, open: seq })}
          empty={empty}
        />
        {(newer || older) && (
          <nav aria-label="Pages" className="flex justify-end gap-2">
            <PageStep href={newer && auditPath(view)}>Newest</PageStep>
            <PageStep href={newer && withParams(AUDIT_PATH, { ...view, after: newer })}>
              <ChevronLeft /> Newer
            </PageStep>
            <PageStep href={older && withParams(AUDIT_PATH, { ...view, before: older })}>
              Older <ChevronRight />
            </PageStep>
          </nav>
        )}
      </WithSidePanel>
    </Page>
  );
});
