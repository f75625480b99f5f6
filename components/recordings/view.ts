import { listParam, textParam, type SearchParams } from "@/components/ui/search-params";
import { textOf } from "@/lib/recording/event";
import { recordingFilterSchema } from "@/lib/server/recordings/filter";
import type { Recording } from "@/lib/server/recordings/stored";

/** The filter as the address spells it. The API takes the same names. */
export type FilterView = Record<"user" | "kind" | "label" | "risk", string[]> &
  Record<"from" | "to" | "review", string | undefined>;

/** Leaves out whatever is not valid, so that a mangled link still opens. */
export function filterView(params: SearchParams): FilterView {
  const isValid = (name: keyof FilterView, text: string): boolean =>
    text !== "" && recordingFilterSchema.shape[name].safeParse(text).success;
  const list = (name: keyof FilterView): string[] =>
    listParam(params, name)
      .filter((text) => isValid(name, text))
      .slice(0, 20);
  const one = (name: keyof FilterView): string | undefined =>
    isValid(name, textParam(params, name)) ? textParam(params, name) : undefined;
  return {
    user: list("user"),
    kind: list("kind"),
    label: list("label"),
    risk: list("risk"),
    review: one("review"),
    from: one("from"),
    to: one("to"),
  };
}

/** The account on the target. */
export function accountOf({ session, kind }: Recording): string {
  return kind === "k8s"
    ? ""
    : textOf(session, "db_user") || textOf(session, "windows_user") || textOf(session, "login");
}
