import type { Access, AccessStatus } from "@/lib/rbac/matrix/matrix";

/** `undecided` is for a pattern or an expression past Gatehouse's limits, and `locked` for what only a lock stops. */
export type CellStatus = AccessStatus | "undecided" | "locked";
export type Cell = Omit<Access, "status"> & { status: CellStatus };
export type Row = (position: number) => Cell;
