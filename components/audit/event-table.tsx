import { CircleX } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { type Column, Table } from "@/components/ui/table";
import { type AuditEvent, outcomeOf, parseEvent, parseTimestamp, SAMPLE_CLUSTER } from "@/lib/audit/event";
import type { EventRow } from "@/lib/server/store/audit-search";
import { Sentence } from "./sentence";
import { clockTime } from "./view";

interface Row {
  seq: number;
  event: AuditEvent;
}

export function EventBadges({ event }: { event: AuditEvent }): ReactElement {
  return (
    <>
      {outcomeOf(event) === "failure" && (
        <Badge tone="danger">
          <CircleX /> <span className="@max-lg:sr-only">Failed</span>
        </Badge>
      )}
      {event.cluster_name === SAMPLE_CLUSTER && <span className="text-faint text-2xs @max-lg:hidden">Sample</span>}
    </>
  );
}

function Time({ event }: { event: AuditEvent }): ReactElement {
  const ms = parseTimestamp(event.time);
  if (ms === undefined) return <span className="text-faint font-normal">Not stated</span>;
  const [date, time] = clockTime(ms).split(" ");
  return (
    <time dateTime={new Date(ms).toISOString()} className="font-normal">
      <span className="text-faint @max-lg:text-2xs @max-lg:block">{date}</span> {time}
    </time>
  );
}

const COLUMNS: Column<Row>[] = [
  { header: "Time (UTC)", className: "w-25 @max-lg:py-1.5 @lg:w-42", cell: ({ event }) => <Time event={event} /> },
  {
    header: "Type",
    className: "w-48 @max-3xl:hidden",
    cell: ({ event }) => <span className="text-muted font-mono text-xs">{event.event}</span>,
  },
  {
    header: "What happened",
    cell: ({ event }) => (
      <span className="flex items-center gap-2">
        <span className="mr-auto truncate @max-lg:line-clamp-2 @max-lg:whitespace-normal">
          <Sentence event={event} />
        </span>
        <EventBadges event={event} />
      </span>
    ),
  },
];

interface EventTableProps {
  rows: EventRow[];
  openSeq?: number;
  rowHref(seq: number): string;
  empty: ReactNode;
}

export function EventTable({ rows, openSeq, rowHref, empty }: EventTableProps): ReactElement {
  return (
    <Table
      label="Events"
      columns={COLUMNS}
      rows={rows.map(({ seq, body }) => ({ seq, event: parseEvent(body) }))}
      rowKey={({ seq }) => seq}
      rowHref={({ seq }) => rowHref(seq)}
      isCurrent={({ seq }) => seq === openSeq}
      empty={empty}
    />
  );
}
