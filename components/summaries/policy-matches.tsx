import type { ReactElement } from "react";
import { KindLabel } from "@/components/recordings/kind-label";
import { recordingPath } from "@/components/recordings/paths";
import { titleOf } from "@/components/recordings/title";
import { Badge } from "@/components/ui/badge";
import { countOf, formatCount } from "@/components/ui/format";
import { Link } from "@/components/ui/link";
import { Card } from "@/components/ui/page";
import { Spinner } from "@/components/ui/spinner";
import { Table, type Column } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import type { PolicyPreview, PreviewRow } from "@/lib/server/summaries/preview";

const COLUMNS: Column<PreviewRow>[] = [
  {
    header: "Recording",
    cell: (row) => (
      <Link href={recordingPath(row.sid)} target="_blank" className="hover:text-accent">
        {titleOf(row)}
      </Link>
    ),
  },
  { header: "Kind", className: "w-32 max-2xl:hidden", cell: ({ kind }) => <KindLabel kind={kind} /> },
  {
    header: "Started",
    className: "w-32 max-xl:hidden",
    cell: ({ startedAt }) => <RelativeTime time={startedAt} className="text-muted" />,
  },
  {
    header: "Goes to",
    className: "w-44",
    cell: ({ takenBy }) =>
      takenBy ? <Badge tone="warning">Taken by {takenBy}</Badge> : <Badge tone="success">This policy</Badge>,
  },
];

function sentenceFor({ fault, tried, matched, takenEarlier, rows }: PolicyPreview): string {
  if (fault) return "The filter has a mistake, so it cannot be tried.";
  if (tried === 0) return "There is no recording that you may see to try it on.";
  return [
    `It would take ${formatCount(matched)} of the newest ${countOf(tried, "recording")}.`,
    takenEarlier > 0 && `An earlier policy takes ${formatCount(takenEarlier)} that it matches.`,
    rows.length < matched + takenEarlier && `These are the first ${rows.length}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

export function PolicyMatches({
  value,
  error,
  current,
}: {
  value?: PolicyPreview;
  error?: string;
  current: boolean;
}): ReactElement {
  return (
    <Card title={<>Stored recordings that match {!current && <Spinner />}</>} flush>
      <p role="status" className="text-muted px-4 py-3">
        {error ?? (value ? sentenceFor(value) : "Looking…")}
      </p>
      {value && value.rows.length > 0 && (
        <div className="border-t">
          <Table bare label="Matching recordings" columns={COLUMNS} rows={value.rows} rowKey={({ sid }) => sid} />
        </div>
      )}
    </Card>
  );
}
