import type { ReactElement, ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import type { Sort } from "@/components/ui/search-params";
import { Table, type Column } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import type { StoredResource } from "@/lib/server/resources/stored";
import { attributesOf } from "./attributes";
import { namesOf } from "./kind-names";

const CHIPS_PER_CELL = 4;

interface ResourceTableProps {
  kind: string;
  items: StoredResource[];
  sort: Sort;
  openName?: string;
  rowHref(resource: StoredResource): string;
  empty: ReactNode;
}

export function ResourceTable({ kind, items, openName, ...props }: ResourceTableProps): ReactElement {
  const columns: Column<StoredResource>[] = [
    {
      header: kind === "node" ? "Hostname" : "Name",
      sortBy: "title",
      className: "@xl:w-60",
      cell: ({ title, preset }) => (
        <>
          {title} {preset && <Badge className="ml-1 font-normal">preset</Badge>}
        </>
      ),
    },
    ...attributesOf(kind).map(({ label, render, columnClass }) => ({
      header: label,
      className: columnClass ?? "@max-xl:hidden",
      cell: ({ value }: StoredResource) => render(value, CHIPS_PER_CELL),
    })),
    {
      header: "Updated",
      sortBy: "updatedAt",
      className: "w-32",
      cell: ({ updatedAt }) => <RelativeTime time={updatedAt} className="text-faint" />,
    },
  ];
  return (
    <Table
      label={namesOf(kind).title}
      columns={columns}
      rows={items}
      rowKey={({ name }) => name}
      isCurrent={({ name }) => name === openName}
      {...props}
    />
  );
}
