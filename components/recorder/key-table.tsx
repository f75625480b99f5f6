import type { ReactElement } from "react";
import { Badge, Blank } from "@/components/ui/badge";
import { CopyableId } from "@/components/ui/copy";
import { Table, type Column } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import type { KeySummary } from "@/lib/server/recordings/settings";

const COLUMNS: Column<KeySummary>[] = [
  {
    header: "Key",
    className: "w-44",
    cell: ({ type, label }) => (type === "automatic" ? "Automatic" : `${label} (${type})`),
  },
  {
    header: "Fingerprint",
    cell: ({ fingerprint, problem }) =>
      fingerprint ? (
        <CopyableId value={fingerprint} />
      ) : (
        <span className="text-danger whitespace-normal">Cannot be used: {problem}</span>
      ),
  },
  {
    header: "Made",
    className: "w-32 max-md:hidden",
    cell: ({ createdAt }) => (createdAt ? <RelativeTime time={createdAt} /> : <Blank />),
  },
  {
    header: "State",
    className: "w-28",
    cell: ({ active }) => (active ? <Badge tone="success">Active</Badge> : <Badge>Replay only</Badge>),
  },
];

export function KeyTable({ keys }: { keys: KeySummary[] }): ReactElement {
  return (
    <Table
      bare
      label="Keys"
      columns={COLUMNS}
      rows={keys}
      rowKey={({ type, label, active }) => `${type} ${active} ${label}`}
    />
  );
}
