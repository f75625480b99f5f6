"use client";

import type { ReactElement, ReactNode } from "react";
import { Link } from "./link";
import { TableBody } from "./table-controls";

export interface TableRow {
  key: string | number;
  href?: string;
  current?: boolean;
  cells: ReactNode[];
}

/** A client component, so that the server sends what is in each cell and not, a second time, the markup around it. */
export function TableRows({
  rows,
  columnClasses,
}: {
  rows: TableRow[];
  columnClasses: (string | undefined)[];
}): ReactElement {
  return (
    <TableBody>
      {rows.map(({ key, href, current, cells }) => (
        <tr key={key} aria-current={current || undefined} className={href ? "data-row linked" : "data-row"}>
          {cells.map((cell, index) => (
            <td key={index} className={columnClasses[index]}>
              {href && index === 0 ? (
                <Link href={href} scroll={!href.startsWith("?")} data-row-link>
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
