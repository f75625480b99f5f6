"use client";

import type { ReactElement, ReactNode } from "react";
import { type Column, Table } from "@/components/ui/table";
import { EventMarks, type Marks } from "./event-marks";
import { SentenceParts, type Part } from "./sentence-parts";
import { clockTime } from "./view";

export interface EventLine extends Marks {
  seq: number;
  href: string;
  ms?: number;
  type: string;
  parts: Part[];
}

function Time({ ms }: { ms?: number }): ReactElement {
  if (ms === undefined) return <span className="text-faint font-normal">Not stated</span>;
  const [date, time] = clockTime(ms).split(" ");
  return (
    <time dateTime={new Date(ms).toISOString()} className="font-normal">
      <span className="text-faint @max-lg:text-2xs @max-lg:block">{date}</span>
      {` ${time}`}
    </time>
  );
}

const COLUMNS: Column<EventLine>[] = [
  { header: "Time (UTC)", className: "w-25 @max-lg:py-1.5 @lg:w-42", cell: ({ ms }) => <Time ms={ms} /> },
  {
    header: "Type",
    className: "w-48 @max-3xl:hidden",
    cell: ({ type }) => <span className="text-muted font-mono text-xs">{type}</span>,
  },
  {
    header: "What happened",
    cell: ({ parts, failed, sample }) => (
      <span className="flex items-center gap-2">
        <span className="mr-auto truncate @max-lg:line-clamp-2 @max-lg:whitespace-normal">
          <SentenceParts parts={parts} />
        </span>
        <EventMarks failed={failed} sample={sample} />
      </span>
    ),
  },
];

interface EventLinesProps {
  lines: EventLine[];
  openSeq?: number;
  empty: ReactNode;
}

export function EventLines({ lines, openSeq, empty }: EventLinesProps): ReactElement {
  return (
    <Table
      label="Events"
      columns={COLUMNS}
      rows={lines}
      rowKey={({ seq }) => seq}
      rowHref={({ href }) => href}
      isCurrent={({ seq }) => seq === openSeq}
      empty={empty}
    />
  );
}
