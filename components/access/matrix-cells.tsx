/** Neighbouring cells of one status are drawn as one tiled element, which keeps a full matrix as light as a sparse one. */
import type { ReactElement } from "react";
import { TONE_TEXT } from "@/components/ui/tone";
import type { CellStatus } from "./cluster";
import { STATUSES } from "./status";

/** A cell's side, in pixels. */
export const CELL = 26;
const ICON = 14;

export interface Run {
  status: CellStatus;
  first: number;
  length: number;
}

/** Of the cells that have a mark. */
export function runsOf(columns: readonly number[], statusAt: (column: number) => CellStatus): Run[] {
  const runs: Run[] = [];
  for (const column of columns) {
    const [status, last] = [statusAt(column), runs.at(-1)];
    if (last?.status === status) last.length++;
    else runs.push({ status, first: column, length: 1 });
  }
  return runs.filter(({ status }) => status !== "none");
}

/** The tiles that `CellRun` paints with. */
export function CellTiles(): ReactElement {
  const inset = (CELL - 1 - ICON) / 2;
  return (
    <svg aria-hidden className="absolute size-0">
      {Object.entries(STATUSES).map(([status, { icon: Icon, tone }]) => (
        <pattern key={status} id={`tile-${status}`} width={CELL} height={CELL} patternUnits="userSpaceOnUse">
          <rect width={CELL - 1} height={CELL - 1} fill={`var(--color-${tone}-soft)`} />
          <g transform={`translate(${inset} ${inset})`} className={TONE_TEXT[tone]}>
            <Icon size={ICON} className="size-3.5" />
          </g>
        </pattern>
      ))}
    </svg>
  );
}

export function CellRun({ status, first, length, offset }: Run & { offset: number }): ReactElement {
  return (
    <svg
      role="gridcell"
      aria-colindex={first + 2}
      aria-colspan={length}
      aria-label={STATUSES[status].word}
      className="absolute top-0"
      style={{ left: offset + first * CELL, width: length * CELL, height: CELL }}
    >
      <rect width="100%" height="100%" fill={`url(#tile-${status})`} />
    </svg>
  );
}
