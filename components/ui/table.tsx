import type { ReactElement, ReactNode } from "react";
import { cn } from "./cn";
import type { Sort } from "./search-params";
import { SortLink } from "./table-controls";
import { TableRows } from "./table-rows";

export interface Column<Row> {
  header: string;
  cell(row: Row): ReactNode;
  /** For the header and the cells: a width (`w-40`), `text-right`, or `max-md:hidden` to drop it on phones. */
  className?: string;
  /** Makes the header a link that sets `?sort=`. The caller sorts the rows. */
  sortBy?: string;
  /** The header is for screen readers only, as above a column of buttons. */
  hideHeader?: boolean;
}

interface TableProps<Row> {
  label: string;
  columns: Column<Row>[];
  rows: readonly Row[];
  rowKey(row: Row): string | number;
  /** Makes the first cell a link and the whole row follow it. One that starts with `?` keeps the scroll position. */
  rowHref?(row: Row): string;
  /** The row that is open beside the table. */
  isCurrent?(row: Row): boolean;
  sort?: Sort;
  /** Shown in place of the rows when there are none. */
  empty?: ReactNode;
  /** No border of its own, inside a flush `Card`. */
  bare?: boolean;
  /** On a narrow screen the first two cells share a line, and the others go below. For sentences that must be read whole. */
  stacks?: boolean;
}

const STACKED = cn(
  "max-lg:block max-lg:*:block max-lg:[&>thead]:hidden",
  "max-lg:[&_tr]:grid max-lg:[&_tr]:grid-cols-[minmax(0,1fr)_auto] max-lg:[&_tr]:px-4 max-lg:[&_tr]:py-2 max-lg:[&_tr]:not-last:border-b",
  "max-lg:[&_td]:h-auto max-lg:[&_td]:w-auto max-lg:[&_td]:border-0 max-lg:[&_td]:px-0! max-lg:[&_td:nth-child(n+3)]:col-span-full",
);

function HeaderCell<Row>({ column, sort }: { column: Column<Row>; sort?: Sort }): ReactElement {
  const direction = sort?.descending ? "descending" : "ascending";
  return (
    <th
      scope="col"
      aria-sort={sort && sort.by === column.sortBy ? direction : undefined}
      className={cn(
        "bg-subtle text-faint sticky top-12 z-10 h-8 truncate border-b px-3 text-left text-xs font-medium first:pl-4 last:pr-4 md:top-0",
        column.className,
      )}
    >
      {sort && column.sortBy ? (
        <SortLink by={column.sortBy} sort={sort}>
          {column.header}
        </SortLink>
      ) : (
        <span className={column.hideHeader ? "sr-only" : undefined}>{column.header}</span>
      )}
    </th>
  );
}

/** Works in server and client components. Columns without a width share what is left, and long cells are cut. */
export function Table<Row>({
  label,
  columns,
  rows,
  rowKey,
  rowHref,
  isCurrent,
  sort,
  empty,
  bare,
  stacks,
}: TableProps<Row>): ReactElement {
  const frame = cn("min-w-0 overflow-clip", !bare && "rounded-lg border");
  if (rows.length === 0 && empty) return <div className={frame}>{empty}</div>;
  return (
    <div className={frame}>
      <table
        aria-label={label}
        className={cn("w-full table-fixed border-separate border-spacing-0 tabular-nums", stacks && STACKED)}
      >
        <thead>
          <tr>
            {columns.map((column) => (
              <HeaderCell key={column.header} column={column} sort={sort} />
            ))}
          </tr>
        </thead>
        <TableRows
          columnClasses={columns.map(({ className }) => className)}
          rows={rows.map((row) => ({
            key: rowKey(row),
            href: rowHref?.(row),
            current: isCurrent?.(row),
            cells: columns.map((column) => column.cell(row)),
          }))}
        />
      </table>
    </div>
  );
}
