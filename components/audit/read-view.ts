import { listParam, type SearchParams, textParam } from "@/components/ui/search-params";
import { filterSchema } from "@/lib/audit/filter";
import type { FilterView } from "./view";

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
