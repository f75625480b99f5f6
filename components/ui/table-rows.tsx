"use client";

import Link from "next/link";
import type { ReactElement, ReactNode } from "react";
import { cn } from "./cn";
import { TableBody } from "./table-controls";

export interface TableRow {
  key: string | number;
  href?: string;
  current?: boolean;
  cells: ReactNode[];
}

const ROW =
  "group/row aria-[current]:bg-accent-soft outline-accent -outline-offset-2 has-[[data-row-link]:focus-visible]:outline-2";
const LINKED_ROW = `${ROW} hover:bg-subtle cursor-pointer`;
const CELL = "h-9 truncate border-b px-3 group-last/row:border-b-0 first:pl-4 last:pr-4";

/** A client component, so that the server sends what is in each cell and not, a second time, the markup around it. */
export function TableRows({
  rows,
  columnClasses,
}: {
  rows: TableRow[];
  columnClasses: (string | undefined)[];
}): ReactElement {
  const cellClasses = columnClasses.map((className) => cn(CELL, className));
  return (
    <TableBody>
      {rows.map(({ key, href, current, cells }) => (
        <tr key={key} aria-current={current || undefined} className={href ? LINKED_ROW : ROW}>
          {cells.map((cell, index) => (
            <td key={index} className={cellClasses[index]}>
              {href && index === 0 ? (
                <Link
                  href={href}
                  prefetch={false}
                  scroll={!href.startsWith("?")}
                  data-row-link
                  className="font-medium outline-none"
                >
                  {cell}
                </Link>
              ) : (
                cell
              )}
            </td>
          ))}
        </tr>
      ))}
    </TableBody>
  );
}
