"use client";

import { useMemo, type ReactElement } from "react";
import { Badge, ChipList } from "@/components/ui/badge";
import { countOf, formatCount } from "@/components/ui/format";
import { Toolbar } from "@/components/ui/page";
import { Pagination } from "@/components/ui/pagination";
import { SearchBox } from "@/components/ui/search-box";
import { oneOf, pageParam, withParams } from "@/components/ui/search-params";
import { Segmented } from "@/components/ui/segmented";
import { NothingMatches, NothingYet } from "@/components/ui/states";
import { Table, type Column } from "@/components/ui/table";
import { useUrlState } from "@/components/ui/url-state";
import { KIND_NOUNS } from "@/lib/rbac/kinds";
import type { Place } from "@/lib/rbac/matrix/directory";
import { describePrincipals } from "@/lib/rbac/matrix/identities";
import { missingRoles, type Member } from "@/lib/rbac/matrix/members";
import { quotedList } from "@/lib/rbac/wording";
import { idOf, type Cell, type CellStatus, type Cluster, type Pair } from "./cluster";
import { ExportButton } from "./export-button";
import { placeWords, searched } from "./search";
import { StatusBadge } from "./status";

const PAGE_SIZE = 50;

const FILTERS = {
  reach: { label: "With access", statuses: ["allowed", "visible", "locked", "undecided"] },
  denied: { label: "Denied", statuses: ["denied"] },
  none: { label: "No access", statuses: ["none"] },
} satisfies Record<string, { label: string; statuses: CellStatus[] }>;
type Filter = keyof typeof FILTERS;

function principalChips({ grants, withheld }: Cell): ReactElement[] {
  return [
    ...grants.map(({ as, roles }) => (
      <span key={describePrincipals(as)} title={`${describePrincipals(as)}, through ${roles.join(", ")}`}>
        {describePrincipals(as)}
      </span>
    )),
    ...withheld.map(describePrincipals).map((name) => (
      <s key={name} title={`${name} is denied or locked`} className="text-faint">
        <span className="sr-only">not </span>
        {name}
      </s>
    )),
  ];
}

const ANSWER_COLUMNS: Column<Pair>[] = [
  { header: "Access", className: "w-28", cell: ({ cell }) => <StatusBadge status={cell.status} /> },
  { header: "As", className: "max-sm:hidden", cell: ({ cell }) => <ChipList items={principalChips(cell)} max={3} /> },
  { header: "Through", className: "max-lg:hidden", cell: ({ cell }) => <ChipList items={cell.roles} max={2} /> },
];

const PLACE_COLUMNS: Column<Pair>[] = [
  { header: "Resource", cell: ({ place }) => place.title },
  { header: "Kind", className: "w-40 max-lg:hidden", cell: ({ place }) => KIND_NOUNS[place.kind] },
  ...ANSWER_COLUMNS,
];

function memberColumns({ roles }: Cluster): Column<Pair>[] {
  const name = ({ member }: Pair): ReactElement => {
    const missing = missingRoles(member, roles);
    return (
      <>
        {member.name}{" "}
        {missing.length > 0 && (
          <Badge tone="warning" title={`Judged without ${quotedList(missing, "and")}`}>
            {countOf(missing.length, "unknown role")}
          </Badge>
        )}
      </>
    );
  };
  return [{ header: "User", cell: name }, ...ANSWER_COLUMNS];
}

interface AccessListProps {
  cluster: Cluster;
  pairs: readonly Pair[];
  /** One of the two: the list is of all that a user reaches, or of all who reach a resource. */
  member?: Member;
  place?: Place;
}

export function AccessList({ cluster, pairs, member, place }: AccessListProps): ReactElement {
  const { params, set } = useUrlState();
  const search = params.get("q") ?? "";
  const filter = oneOf<Filter>(params.get("show"), ["reach", "denied", "none"]);
  const groups = useMemo(() => {
    const found = searched(pairs, search, ({ cell, ...pair }) => [
      ...(member ? placeWords(pair.place) : [pair.member.name]),
      ...cell.roles,
      ...cell.grants.map(({ as }) => describePrincipals(as)),
    ]);
    const having = (statuses: CellStatus[]): Pair[] => found.filter(({ cell }) => statuses.includes(cell.status));
    return new Map(Object.entries(FILTERS).map(([name, { statuses }]) => [name, having(statuses)]));
  }, [pairs, search, member]);
  const rows = groups.get(filter)!;
  const page = Math.min(pageParam(Object.fromEntries(params)), Math.ceil(rows.length / PAGE_SIZE) || 1);
  const title = member ? `What ${member.name} reaches` : `Who reaches ${place?.title}`;
  const things = member ? "resources" : "users";

  const options = Object.entries(FILTERS).map(([value, { label }]) => ({
    value: value as Filter,
    label: `${label} · ${formatCount(groups.get(value)!.length)}`,
  }));
  const explanation = (pair: Pair): string => {
    const other = member ? { resource: cluster.addressOf(pair.place) } : { user: pair.member.name };
    return withParams("/access", { ...other, q: undefined, page: undefined }, params);
  };
  const empty =
    pairs.length === 0 ? (
      <NothingYet title={`No ${things} are imported`}>Import them, or type a name above to make one up.</NothingYet>
    ) : search ? (
      <NothingMatches>Try fewer words, or another of the three lists.</NothingMatches>
    ) : (
      <NothingYet title={`No ${things} in this list`}>
        {filter === "reach" && "Open one under Denied or No access to see why."}
      </NothingYet>
    );

  return (
    <>
      <Toolbar className="mt-2">
        <h2 className="mr-auto text-base font-medium wrap-anywhere">{title}</h2>
        <Segmented
          label="Which to show"
          value={filter}
          onChange={(show) => set({ show: show === "reach" ? undefined : show, page: undefined }, { shallow: true })}
          options={options}
          className="h-8"
        />
        <SearchBox
          shallow
          label={`Search ${things}`}
          placeholder={member ? "Name, label, role or login" : "Name, role or login"}
          className="sm:w-60"
        />
        <ExportButton name={`access-${member?.name ?? place?.title}`} batches={() => [rows]} />
      </Toolbar>
      <Table
        label={title}
        columns={member ? PLACE_COLUMNS : memberColumns(cluster)}
        rows={rows.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE)}
        rowKey={(pair) => (member ? idOf(pair.place) : pair.member.name)}
        rowHref={explanation}
        empty={empty}
      />
      <Pagination page={page} pageSize={PAGE_SIZE} total={rows.length} />
    </>
  );
}
