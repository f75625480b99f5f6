"use client";

import { startTransition, useMemo, useOptimistic, type ReactElement } from "react";
import { ButtonLink } from "@/components/ui/button";
import { Tag, User, X } from "@/components/ui/icons";
import { Toolbar } from "@/components/ui/page";
import { SearchBox } from "@/components/ui/search-box";
import { Segmented } from "@/components/ui/segmented";
import { useUrlState } from "@/components/ui/url-state";
import { useFetched } from "@/components/ui/use-fetched";
import type { Facet } from "@/lib/server/audit/search";
import { FacetFilter } from "./facet-filter";
import { RangeFilter } from "./range-filter";
import { AUDIT_PATH, type FilterView, FIRST_PAGE, isFiltered } from "./view";

const OUTCOMES = [
  { value: "", label: "All" },
  { value: "success", label: "Succeeded" },
  { value: "failure", label: "Failed" },
];

/** The values to offer are fetched apart from the page, and again only for a new `latest`. */
export function Filters({ view, latest }: { view: FilterView; latest?: string }): ReactElement {
  const source = useMemo(() => ({ url: `${AUDIT_PATH}/facets`, latest }), [latest]);
  const { data, error } = useFetched<Record<"types" | "users", Facet[]>>(source);
  const { types = [], users = [] } = data ?? {};
  const { set } = useUrlState();
  const [shown, show] = useOptimistic(view);

  function change(changes: Partial<FilterView>): void {
    startTransition(() => {
      show({ ...shown, ...changes });
      set({ ...shown, ...changes, ...FIRST_PAGE }, { push: true });
    });
  }

  return (
    <Toolbar>
      <SearchBox
        label="Search events"
        placeholder="Search hosts, commands, addresses…"
        resets={Object.keys(FIRST_PAGE)}
      />
      <RangeFilter from={shown.from} to={shown.to} onChange={change} />
      <FacetFilter
        icon={Tag}
        label="Type"
        facets={types}
        error={error}
        chosen={shown.type}
        onChange={(type) => change({ type })}
      />
      <FacetFilter
        icon={User}
        label="User"
        facets={users}
        error={error}
        chosen={shown.user}
        onChange={(user) => change({ user })}
      />
      <Segmented
        label="Outcome"
        className="h-8"
        value={shown.outcome ?? ""}
        options={OUTCOMES}
        onChange={(outcome) => change({ outcome })}
      />
      {isFiltered(shown) && (
        <ButtonLink variant="ghost" href={AUDIT_PATH} className="px-2">
          <X /> Clear
        </ButtonLink>
      )}
    </Toolbar>
  );
}
