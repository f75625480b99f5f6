"use client";

import { startTransition, useOptimistic, type ReactElement } from "react";
import { FacetFilter } from "@/components/audit/facet-filter";
import { RangeFilter } from "@/components/audit/range-filter";
import { RISKS } from "@/components/summaries/headline";
import { ButtonLink } from "@/components/ui/button";
import { Select } from "@/components/ui/field";
import { Tag, User, X } from "@/components/ui/icons";
import { Toolbar } from "@/components/ui/page";
import { SearchBox } from "@/components/ui/search-box";
import { useUrlState } from "@/components/ui/url-state";
import { useFetched } from "@/components/ui/use-fetched";
import { SESSION_KINDS } from "@/lib/recording/kinds";
import { RISK_LEVELS } from "@/lib/recording/summary";
import type { Facets } from "@/lib/server/recordings/list";
import { KIND_LABELS } from "./kind-label";
import { RECORDINGS_PATH } from "./paths";
import type { FilterView } from "./view";

const NO_FACETS: Facets = { user: [], label: [] };
const [SOURCE, NO_SOURCE] = [{ url: `${RECORDINGS_PATH}/facets` }, {}];

interface FiltersProps {
  view: FilterView;
  /** The values to offer. Without them, they are fetched apart from the page, and again as a list opens. */
  facets?: Facets;

  isFiltered: boolean;
}

export function Filters({ view, facets: given, isFiltered }: FiltersProps): ReactElement {
  const { data, error, reload } = useFetched<Facets>(given ? NO_SOURCE : SOURCE);
  const facets = given ?? data ?? NO_FACETS;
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
        error={error}
        onOpen={reload}
        chosen={shown.user}
        onChange={(user) => change({ user })}
      />
      <FacetFilter
        icon={Tag}
        label="Label"
        facets={facets.label}
        error={error}
        onOpen={reload}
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
