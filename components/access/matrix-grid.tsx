"use client";

import { useRouter } from "next/navigation";
import { memo, useId, useMemo, useRef, useState, type KeyboardEvent, type MouseEvent, type ReactElement } from "react";
import { cn } from "@/components/ui/cn";
import { Link } from "@/components/ui/link";
import { memoize } from "@/lib/language/memo";
import { describeGrants } from "@/lib/rbac/matrix/matrix";
import { accessPath } from "./address";
import type { Cluster, Pair, Row } from "./cluster";
import { CELL, CellRun, CellTiles, runsOf } from "./matrix-cells";
import { StatusBadge } from "./status";
import type { Selection } from "./use-tally";
import { indexesIn, useWindow, type Span } from "./use-window";

// In pixels. Resources go down the side, where their long names can be read.
const NAMES_WIDTH = 248;
const NAMES_HEIGHT = 112;
const CACHED_USERS = 200;
const PAGE_ROWS = 20;

type Cursor = { row: number; column: number };

const MOVES: Record<string, [rows: number, columns: number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-PAGE_ROWS, 0],
  PageDown: [PAGE_ROWS, 0],
  Home: [0, -Infinity],
  End: [0, Infinity],
};

const clamp = (value: number, least: number, most: number): number => Math.min(Math.max(value, least), most);

interface GridRowProps extends Span {
  cluster: Cluster;
  index: number;
  position: number;
  columnCount: number;
  accessOf(column: number): Row;
}

const GridRow = memo(function GridRow({ cluster, index, position, columnCount, accessOf, ...span }: GridRowProps) {
  const place = cluster.directory.places[position]!;
  return (
    <div
      role="row"
      aria-rowindex={index + 2}
      className="absolute inset-x-0"
      style={{ top: NAMES_HEIGHT + index * CELL, height: CELL }}
    >
      <div
        role="rowheader"
        aria-colindex={1}
        className="bg-surface sticky left-0 z-10 h-full border-r border-b"
        style={{ width: NAMES_WIDTH }}
      >
        <Link
          href={accessPath({ resource: cluster.addressOf(place) })}
          tabIndex={-1}
          title={place.title}
          className="hover:bg-fill flex h-full items-center justify-between gap-2 px-3 text-xs"
        >
          <span className="truncate">{place.title}</span>
          <span className="text-faint text-2xs">{place.kind}</span>
        </Link>
      </div>
      {runsOf(indexesIn(span, columnCount), (column) => accessOf(column)(position).status).map((run) => (
        <CellRun key={run.first} {...run} offset={NAMES_WIDTH} />
      ))}
    </div>
  );
});

function CellSummary({ member, place, cell }: Pair): ReactElement {
  const grants = describeGrants(cell);
  return (
    <>
      <StatusBadge status={cell.status} />
      <span className="truncate">
        <span className="text-fg font-medium">{member.name}</span> on{" "}
        <span className="text-fg font-medium">{place.title}</span>
        {grants && ` as ${grants}`}
        {cell.roles.length > 0 && `, selected by ${cell.roles.join(", ")}`}
      </span>
    </>
  );
}

/** Draws, and works out, only the part that is in view. */
export function MatrixGrid({ cluster, selection }: { cluster: Cluster; selection: Selection }): ReactElement {
  const { members, positions } = selection;
  const router = useRouter();
  const summaryId = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const { rows, columns } = useWindow(scroller, CELL);
  const [cursor, setCursor] = useState<Cursor>();
  const accessOf = useMemo(() => {
    const rowOf = memoize((column) => cluster.row(members[Number(column)]!), CACHED_USERS);
    return (column: number) => rowOf(String(column));
  }, [cluster, members]);

  function pairAt({ row, column }: Cursor): Pair {
    const position = positions[row]!;
    return { member: members[column]!, place: cluster.directory.places[position]!, cell: accessOf(column)(position) };
  }

  function explain(at: Cursor | undefined): void {
    const pair = at && pairAt(at);
    if (pair) router.push(accessPath({ user: pair.member.name, resource: cluster.addressOf(pair.place) }));
  }

  function cursorAt({ target, currentTarget, clientX, clientY }: MouseEvent): Cursor | undefined {
    if ((target as Element).closest("[role=rowheader], [role=columnheader]")) return undefined;
    const { left, top } = currentTarget.getBoundingClientRect();
    const row = Math.floor((clientY - top - NAMES_HEIGHT) / CELL);
    const column = Math.floor((clientX - left - NAMES_WIDTH) / CELL);
    return row in positions && column in members ? { row, column } : undefined;
  }

  function point(event: MouseEvent): void {
    const at = cursorAt(event);
    if (at?.row !== cursor?.row || at?.column !== cursor?.column) setCursor(at);
  }

  function onKeyDown(event: KeyboardEvent<HTMLDivElement>): void {
    if (event.key === "Enter") return explain(cursor);
    const move = MOVES[event.key];
    if (!move || event.altKey || event.metaKey) return;
    event.preventDefault();
    const { scrollTop, scrollLeft, clientHeight, clientWidth } = event.currentTarget;
    const row = clamp(cursor ? cursor.row + move[0] : Math.ceil(scrollTop / CELL), 0, positions.length - 1);
    const column = clamp(cursor ? cursor.column + move[1] : Math.ceil(scrollLeft / CELL), 0, members.length - 1);
    setCursor({ row, column });
    event.currentTarget.scrollTo({
      top: clamp(scrollTop, NAMES_HEIGHT + (row + 1) * CELL - clientHeight, row * CELL),
      left: clamp(scrollLeft, NAMES_WIDTH + (column + 1) * CELL - clientWidth, column * CELL),
    });
  }

  const [width, height] = [members.length * CELL, positions.length * CELL];
  const rules = (direction: string): string => `linear-gradient(to ${direction}, var(--color-line) 1px, transparent 0)`;
  return (
    <div className="isolate overflow-clip rounded-lg border">
      <CellTiles />
      <div
        ref={scroller}
        role="grid"
        aria-label="Users by resources"
        aria-rowcount={positions.length + 1}
        aria-colcount={members.length + 1}
        aria-describedby={summaryId}
        aria-readonly
        tabIndex={0}
        onKeyDown={onKeyDown}
        className="max-h-[max(20rem,100dvh-19.5rem)] overflow-auto overscroll-x-contain -outline-offset-2"
      >
        <div
          onMouseMove={point}
          onClick={(event) => explain(cursorAt(event))}
          className={cn("relative", cursor && "cursor-pointer")}
          style={{
            width: NAMES_WIDTH + width,
            height: NAMES_HEIGHT + height,
            backgroundImage: `${rules("left")}, ${rules("top")}`,
            backgroundSize: `${CELL}px ${CELL}px`,
            backgroundPosition: `${NAMES_WIDTH}px ${NAMES_HEIGHT}px`,
          }}
        >
          <div
            role="row"
            aria-rowindex={1}
            className="bg-subtle sticky top-0 z-20 border-b"
            style={{ height: NAMES_HEIGHT }}
          >
            <div
              role="columnheader"
              aria-colindex={1}
              className="bg-subtle text-faint sticky left-0 z-10 flex h-full items-end border-r px-3 pb-2 text-xs font-medium"
              style={{ width: NAMES_WIDTH }}
            >
              Resource
            </div>
            {indexesIn(columns, members.length).map((column) => (
              <div
                key={column}
                role="columnheader"
                aria-colindex={column + 2}
                className={cn("absolute inset-y-0 border-r", column === cursor?.column && "bg-fill")}
                style={{ left: NAMES_WIDTH + column * CELL, width: CELL }}
              >
                <Link
                  href={accessPath({ user: members[column]!.name })}
                  tabIndex={-1}
                  title={members[column]!.name}
                  className="hover:bg-fill block size-full rotate-180 truncate px-2 text-xs leading-6 [writing-mode:vertical-rl]"
                >
                  {members[column]!.name}
                </Link>
              </div>
            ))}
          </div>
          {indexesIn(rows, positions.length).map((index) => (
            <GridRow
              key={index}
              cluster={cluster}
              index={index}
              position={positions[index]!}
              columnCount={members.length}
              accessOf={accessOf}
              {...columns}
            />
          ))}
          {cursor && (
            <div
              aria-hidden
              className="bg-fg/5 pointer-events-none absolute inset-x-0 z-15"
              style={{ top: NAMES_HEIGHT + cursor.row * CELL, height: CELL - 1 }}
            >
              <div
                className="outline-accent absolute inset-y-0 rounded-xs outline-2"
                style={{ left: NAMES_WIDTH + cursor.column * CELL, width: CELL - 1 }}
              />
            </div>
          )}
        </div>
      </div>
      <p id={summaryId} aria-live="polite" className="bg-subtle text-muted flex h-9 items-center gap-2 border-t px-3">
        {cursor ? (
          <CellSummary {...pairAt(cursor)} />
        ) : (
          <span className="truncate">Point at a cell, or move with the arrow keys. A click or Enter explains it.</span>
        )}
      </p>
    </div>
  );
}
