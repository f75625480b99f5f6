import { listParam, type ParamChanges, type SearchParams, textParam, withParams } from "@/components/ui/search-params";
import { filterSchema } from "@/lib/audit/filter";

export const AUDIT_PATH = "/audit";

/** The filter as the address spells it. The API takes the same names. */
export type FilterView = { type: string[]; user: string[] } & Record<
  "q" | "outcome" | "from" | "to",
  string | undefined
>;

/** Another filter starts again at the newest event. */
export const FIRST_PAGE = { before: undefined, after: undefined, open: undefined } satisfies ParamChanges;

/** Leaves out whatever is not valid, so that a mangled link still opens. */
export function filterView(params: SearchParams): FilterView {
  const valid = <T>(name: keyof FilterView, value: T): T | undefined =>
    filterSchema.shape[name].safeParse(value).success ? value : undefined;
  const text = (name: keyof FilterView): string | undefined => valid(name, textParam(params, name)) || undefined;
  const list = (name: keyof FilterView): string[] => valid(name, listParam(params, name).filter(Boolean)) ?? [];
  return {
    q: text("q"),
    type: list("type"),
    user: list("user"),
    outcome: text("outcome"),
    from: text("from"),
    to: text("to"),
  };
}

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
