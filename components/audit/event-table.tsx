import type { ReactElement, ReactNode } from "react";
import { type AuditEvent, outcomeOf, parseEvent, parseTimestamp, SAMPLE_CLUSTER } from "@/lib/audit/event";
import type { EventRow } from "@/lib/server/store/audit-search";
import { EventLines, type EventLine } from "./event-lines";
import { EventMarks, type Marks } from "./event-marks";
import { partsOf } from "./sentence";

function marksOf(event: AuditEvent): Marks {
  return { failed: outcomeOf(event) === "failure", sample: event.cluster_name === SAMPLE_CLUSTER };
}

export function EventBadges({ event }: { event: AuditEvent }): ReactElement {
  return <EventMarks {...marksOf(event)} />;
}

interface EventTableProps {
  rows: EventRow[];
  openSeq?: number;
  rowHref(seq: number): string;
  empty: ReactNode;
}

export function EventTable({ rows, rowHref, ...props }: EventTableProps): ReactElement {
  const lines = rows.map(({ seq, body }): EventLine => {
    const event = parseEvent(body);
    const ms = parseTimestamp(event.time);
    return { seq, href: rowHref(seq), ms, type: event.event, parts: partsOf(event), ...marksOf(event) };
  });
  return <EventLines lines={lines} {...props} />;
}
