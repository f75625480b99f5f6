import { LimitError } from "@/lib/language/errors";

/** States and edges that one question may build. A cell takes roughly 100 bytes. */
export const MAX_CELLS = 1_000_000;

const CELLS_BETWEEN_CLOCK_CHECKS = 2_000;

/** The time and memory that one proof may use. Running out of either throws a `LimitError`. */
export class Budget {
  private readonly deadline: number;
  private cells = 0;
  private nextClockCheck = 0;

  constructor(private readonly timeoutMs: number) {
    this.deadline = performance.now() + timeoutMs;
  }

  get remainingMs(): number {
    return this.deadline - performance.now();
  }

  checkClock(): void {
    if (this.remainingMs <= 0) throw new LimitError(`no answer within ${this.timeoutMs} ms`);
  }

  /** The time runs on, but each question has the full allowance of memory. */
  renew(): void {
    this.cells = 0;
    this.nextClockCheck = 0;
  }

  charge(cells: number): void {
    this.cells += cells;
    if (this.cells > MAX_CELLS) throw new LimitError("its patterns have too many cases to tell apart");
    if (this.cells < this.nextClockCheck) return;
    this.nextClockCheck = this.cells + CELLS_BETWEEN_CLOCK_CHECKS;
    this.checkClock();
  }
}

// Automata are built lazily and shared between proofs, so they charge whichever proof is running. Proofs are
// synchronous, which makes that one unambiguous.
let running: Budget | undefined;
let cellsInCache = 0;
const cache = new Map<string, unknown>();

export function spend(cells: number): void {
  cellsInCache += cells;
  running?.charge(cells);
}

export function within<T>(budget: Budget, work: () => T): T {
  const outer = running;
  running = budget;
  if (!outer) budget.renew();
  try {
    return work();
  } finally {
    running = outer;
    if (!outer && cellsInCache > MAX_CELLS / 2) {
      cache.clear();
      cellsInCache = 0;
    }
  }
}

/** Keeps a result for later proofs, until the cache outgrows its share of memory. */
export function cached<T>(key: string, build: () => T): T {
  if (cache.has(key)) return cache.get(key) as T;
  const value = build();
  cellsInCache += 4 + (key.length >> 5);
  cache.set(key, value);
  return value;
}
