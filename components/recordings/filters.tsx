"use client";

import { Tag, User, X } from "lucide-react";
import { startTransition, useOptimistic, type ReactElement } from "react";
import { FacetFilter } from "@/components/audit/facet-filter";
import { RangeFilter } from "@/components/audit/range-filter";
import { RISKS } from "@/components/summaries/headline";
import { ButtonLink } from "@/components/ui/button";
import { Select } from "@/components/ui/field";
import { Toolbar } from "@/components/ui/page";
import { SearchBox } from "@/components/ui/search-box";
import { useUrlState } from "@/components/ui/url-state";
import { SESSION_KINDS } from "@/lib/recording/kinds";
import { RISK_LEVELS } from "@/lib/recording/summary";
import type { Facets } from "@/lib/server/recordings/list";
import { KIND_LABELS } from "./kind-label";
import { RECORDINGS_PATH } from "./paths";
import type { FilterView } from "./view";

export function Filters({
  view,
  facets,
  isFiltered,
}: {
  view: FilterView;
  facets: Facets;
  isFiltered: boolean;
}): ReactElement {
  const { set } = useUrlState();
  const [shown, show] = useOptimistic(view);

  function change(changes: Partial<FilterView>): void {
    startTransition(() => {
      show({ ...shown, ...changes });
      set({ ...shown, ...changes, page: undefined }, { push: true });
    });
  }

  return (
    <Toolbar>
      <SearchBox
        label="Search recordings"
        placeholder="Search commands, output, queries and summaries"
        className="sm:w-96"
      />
      <RangeFilter from={shown.from} to={shown.to} onChange={change} />
      <FacetFilter
        icon={User}
        label="User"
        facets={facets.user}
        chosen={shown.user}
        onChange={(user) => change({ user })}
      />
      <FacetFilter
        icon={Tag}
        label="Label"
        facets={facets.label}
        chosen={shown.label}
        onChange={(label) => change({ label })}
      />
      <Select
        aria-label="Kind"
        value={shown.kind[0] ?? ""}
        onChange={({ target }) => change({ kind: target.value ? [target.value] : [] })}
      >
        <option value="">All kinds</option>
        {SESSION_KINDS.map((kind) => (
          <option key={kind} value={kind}>
            {KIND_LABELS[kind].name}
          </option>
        ))}
      </Select>
      <Select
        aria-label="Risk"
        value={shown.review ? "review" : (shown.risk[0] ?? "")}
        onChange={({ target: { value } }) =>
          change({
            risk: RISK_LEVELS.filter((level) => level === value),
            review: value === "review" ? "true" : undefined,
          })
        }
      >
        <option value="">Any risk</option>
        <option value="review">Needs review</option>
        {RISK_LEVELS.toReversed().map((level) => (
          <option key={level} value={level}>
            {RISKS[level].label}
          </option>
        ))}
      </Select>
      {isFiltered && (
        <ButtonLink variant="ghost" href={RECORDINGS_PATH} className="px-2">
          <X /> Clear
        </ButtonLink>
      )}
    </Toolbar>
  );
}
