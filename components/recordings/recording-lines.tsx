"use client";

import type { ReactElement, ReactNode } from "react";
import { GlanceCell, RiskBadges } from "@/components/summaries/headline";
import { Blank, LabelChips } from "@/components/ui/chips";
import { Table, type Column } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import { formatOffset } from "@/lib/recording/offset";
import type { Glance } from "@/lib/server/summaries/read";
import { KindLabel } from "./kind-label";
import type { Outline } from "./outline";
import { recordingPath } from "./paths";
import { StateBadges } from "./state-badges";
import { Thumbnail } from "./thumbnail";

export interface RecordingLine extends Outline {
  labels: [key: string, value: string][];
  account: string;
  glance?: Glance;
}

/** Where there is no room for the summary's column. */
function NarrowRisk({ headline }: { headline: Glance["headline"] }): ReactNode {
  return (
    headline && (
      <span className="lg:hidden">
        <RiskBadges headline={headline} />
      </span>
    )
  );
}

/** Summaries take their room from the labels and the kind. */
const columnsFor = (crowded: boolean): Column<RecordingLine>[] => [
  {
    header: "Target",
    cell: (recording) => (
      <span className="flex items-center gap-3 py-1.5">
        <Thumbnail recording={recording} />
        <span className="flex min-w-0 flex-col gap-1">
          <span className="flex items-center gap-x-2 max-sm:flex-wrap">
            <span className="truncate">{recording.target || `Session ${recording.sid.slice(0, 8)}`}</span>
            <StateBadges recording={recording} />
          </span>
          <NarrowRisk headline={recording.glance?.headline} />
          {recording.labels.length > 0 && (
            <span className="font-normal max-lg:hidden">
              <LabelChips pairs={recording.labels} max={crowded ? 1 : 3} />
            </span>
          )}
        </span>
      </span>
    ),
  },
  {
    header: "User",
    className: "w-20 md:w-44",
    cell: (recording) => (
      <>
        {recording.user || <Blank />}
        {!["", recording.user].includes(recording.account) && (
          <span className="text-faint max-md:hidden"> as {recording.account}</span>
        )}
      </>
    ),
  },
  {
    header: "Kind",
    className: crowded ? "w-32 max-2xl:hidden" : "w-32 max-lg:hidden",
    cell: ({ kind }) => <KindLabel kind={kind} />,
  },
  {
    header: "Duration",
    className: "w-22 text-right tabular-nums max-sm:hidden",
    cell: ({ durationMs }) => formatOffset(durationMs),
  },
  {
    header: "Started",
    className: "w-28 text-right md:w-32",
    cell: ({ startedAt }) => <RelativeTime time={startedAt} className="text-muted" />,
  },
];

const SUMMARY: Column<RecordingLine> = {
  header: "Model’s summary",
  className: "w-[31%] max-lg:hidden",
  cell: ({ glance }) => <GlanceCell glance={glance} />,
};

export function RecordingLines({ lines, empty }: { lines: RecordingLine[]; empty?: ReactNode }): ReactElement {
  const anySummary = lines.some(({ glance }) => glance && glance.state !== "no_policy");
  return (
    <Table
      label="Recordings"
      columns={anySummary ? columnsFor(true).toSpliced(1, 0, SUMMARY) : columnsFor(false)}
      rows={lines}
      rowKey={({ sid }) => sid}
      rowHref={({ sid }) => recordingPath(sid)}
      empty={empty}
    />
  );
}
