import type { ReactElement } from "react";
import { ActionBadge } from "@/components/resources/action-badge";
import { namesOf } from "@/components/resources/kind-names";
import { historyPath } from "@/components/resources/paths";
import { withParams } from "@/components/ui/search-params";
import { NothingYet } from "@/components/ui/states";
import { Table, type Column } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import type { RecentChange } from "@/lib/server/resources/browse";

const COLUMNS: Column<RecentChange>[] = [
  { header: "Resource", cell: ({ title }) => title },
  {
    header: "Kind",
    className: "max-lg:hidden",
    cell: ({ kind }) => <span className="text-muted">{namesOf(kind).singular}</span>,
  },
  { header: "Change", className: "w-24 md:w-32", cell: ({ action }) => <ActionBadge action={action} /> },
  { header: "By", className: "max-lg:hidden", cell: ({ by }) => <span className="text-muted">{by}</span> },
  { header: "When", className: "w-32", cell: ({ at }) => <RelativeTime time={at} className="text-faint" /> },
];

export function RecentChanges({ changes }: { changes: RecentChange[] }): ReactElement {
  return (
    <section>
      <h2 className="mt-2 mb-2.5 font-medium">Recent changes</h2>
      <Table
        label="Recent changes"
        columns={COLUMNS}
        rows={changes}
        rowKey={({ id }) => id}
        rowHref={({ kind, name, id }) => withParams(historyPath(kind, name), { version: id })}
        empty={
          <NothingYet title="No changes yet">
            Changes to the resources that your roles let you read appear here.
          </NothingYet>
        }
      />
    </section>
  );
}
