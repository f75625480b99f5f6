"use client";

import { useMemo, type ReactElement } from "react";
import { ButtonLink } from "@/components/ui/button";
import { Checkbox } from "@/components/ui/field";
import { countOf, formatCount } from "@/components/ui/format";
import { Grid3x3 } from "@/components/ui/icons";
import { Notice } from "@/components/ui/notice";
import { Toolbar } from "@/components/ui/page";
import { SearchBox } from "@/components/ui/search-box";
import { Spinner } from "@/components/ui/spinner";
import { NothingMatches, NothingYet } from "@/components/ui/states";
import { useUrlState } from "@/components/ui/url-state";
import { missingRoles } from "@/lib/rbac/matrix/members";
import { quotedList } from "@/lib/rbac/wording";
import type { Cluster, Pair } from "./cluster";
import { ExportButton } from "./export-button";
import { MatrixGrid } from "./matrix-grid";
import { memberWords, placeWords, searched } from "./search";
import { StatusBadge } from "./status";
import { useTally, type Selection, type Tally } from "./use-tally";

function* pairsByUser(cluster: Cluster, { members, positions }: Selection): Generator<Pair[]> {
  const { places } = cluster.directory;
  for (const member of members) {
    const row = cluster.row(member);
    const marked = positions.filter((position) => row(position).status !== "none");
    yield marked.map((position) => ({ member, place: places[position]!, cell: row(position) }));
  }
}

function Legend({ selection, tally }: { selection: Selection; tally?: Tally }): ReactElement {
  const statuses = [
    "allowed",
    "visible",
    "denied",
    ...(["locked", "undecided"] as const).filter((status) => tally?.counts[status]),
  ] as const;
  return (
    <div role="status" className="text-muted flex flex-wrap items-center gap-x-5 gap-y-2 tabular-nums">
      <p className="mr-auto">
        {countOf(selection.members.length, "user")} by {countOf(selection.positions.length, "resource")}
      </p>
      {statuses.map((status) => (
        <p key={status} className="flex items-center gap-1.5">
          <StatusBadge status={status} /> {tally ? formatCount(tally.counts[status]) : <Spinner />}
        </p>
      ))}
    </div>
  );
}

export function MatrixView({ cluster }: { cluster: Cluster }): ReactElement {
  const { params, set } = useUrlState();
  const [userSearch, placeSearch] = [params.get("users") ?? "", params.get("q") ?? ""];
  const hidesEmpty = params.get("empty") === "hide";
  const { members, places } = cluster.directory;
  const selection = useMemo(
    () => ({
      members: searched(members, userSearch, memberWords),
      positions: searched([...places.keys()], placeSearch, (position) => placeWords(places[position]!)),
    }),
    [members, places, userSearch, placeSearch],
  );
  const tally = useTally(cluster, selection);
  const shown = (hidesEmpty && tally?.occupied) || selection;
  const missing = useMemo(() => members.flatMap((member) => missingRoles(member, cluster.roles)), [members, cluster]);

  if (members.length === 0 || places.length === 0) {
    return (
      <NothingYet
        icon={Grid3x3}
        title="The matrix needs users and resources"
        action={<ButtonLink href="/import">Import</ButtonLink>}
      >
        There are {countOf(members.length, "user")} and {countOf(places.length, "resource")} here.
      </NothingYet>
    );
  }
  return (
    <>
      <Toolbar>
        <SearchBox
          shallow
          label="Search users"
          placeholder="Users: name, role or trait"
          param="users"
          className="sm:w-64"
          shortcut={false}
        />
        <SearchBox
          shallow
          label="Search resources"
          placeholder="Resources: name, or a label such as env=prod"
          className="sm:w-88"
        />
        <Checkbox
          label="Hide empty rows and columns"
          checked={hidesEmpty}
          onChange={({ target }) => set({ empty: target.checked ? "hide" : undefined }, { shallow: true })}
          className="mr-auto ml-2"
        />
        <ExportButton name="access-matrix" batches={() => pairsByUser(cluster, selection)} />
      </Toolbar>
      {missing.length > 0 && (
        <Notice tone="warning">
          Users are judged without {quotedList(missing, "and")}: no such role is here for you to read.
        </Notice>
      )}
      <Legend selection={shown} tally={tally} />
      {shown.members.length > 0 && shown.positions.length > 0 ? (
        <MatrixGrid key={`${shown.members.length} ${shown.positions.length}`} cluster={cluster} selection={shown} />
      ) : (
        <div className="rounded-lg border">
          <NothingMatches>Try fewer words{hidesEmpty && ", or show the empty rows and columns"}.</NothingMatches>
        </div>
      )}
    </>
  );
}
