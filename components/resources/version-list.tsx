import type { ReactElement } from "react";
import { Badge } from "@/components/ui/badge";
import { Table, type Column } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import type { Version } from "@/lib/server/resources/history";
import { ActionBadge } from "./action-badge";

interface VersionListProps {
  versions: Version[];
  shown: Version;
  currentRevision: string | undefined;
  href(version: Version): string;
}

export function VersionList({ versions, shown, currentRevision, href }: VersionListProps): ReactElement {
  const columns: Column<Version>[] = [
    { header: "When", className: "w-28 sm:w-32", cell: ({ at }) => <RelativeTime time={at} /> },
    { header: "By", cell: ({ by }) => <span className="text-muted">{by}</span> },
    {
      header: "Change",
      className: "w-38 sm:w-40",
      cell: ({ action, revision }) => (
        <>
          <ActionBadge action={action} /> {revision === currentRevision && <Badge>current</Badge>}
        </>
      ),
    },
  ];
  return (
    <Table
      label="Versions"
      columns={columns}
      rows={versions}
      rowKey={({ id }) => id}
      rowHref={href}
      isCurrent={(version) => version === shown}
    />
  );
}
