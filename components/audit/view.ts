import { type ParamChanges, withParams } from "@/components/ui/search-params";

export const AUDIT_PATH = "/audit";

/** The filter as the address spells it. The API takes the same names. */
export type FilterView = { type: string[]; user: string[] } & Record<
  "q" | "outcome" | "from" | "to",
  string | undefined
>;

/** Another filter starts again at the newest event. */
export const FIRST_PAGE = { before: undefined, after: undefined, open: undefined } satisfies ParamChanges;

export function isFiltered(view: FilterView): boolean {
  return withParams("", view) !== "";
}

export function auditPath(filter: Partial<FilterView>): string {
  return withParams(AUDIT_PATH, filter);
}

/** "2026-03-01 14:05:09" */
export function clockTime(ms: number): string {
  return new Date(ms).toISOString().slice(0, 19).replace("T", " ");
}

/** For the address: without the fraction where there is none. */
export function boundText(ms: number): string {
  return new Date(ms).toISOString().replace(".000Z", "Z");
}
