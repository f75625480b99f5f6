"use client";

import { useEffect, useState } from "react";
import type { Member } from "@/lib/rbac/matrix/members";
import type { CellStatus, Cluster } from "./cluster";
import { inSlices } from "./slices";

/** Some of the users against some of the places. */
export interface Selection {
  members: readonly Member[];
  positions: readonly number[];
}

export interface Tally {
  counts: Record<CellStatus, number>;
  /** Without the users and places whose cells are all empty. */
  occupied: Selection;
}

/** Goes through every cell in the background. Undefined until it has. */
export function useTally(cluster: Cluster, selection: Selection): Tally | undefined {
  const [done, setDone] = useState<{ of: Selection; tally: Tally }>();

  useEffect(() => {
    const abort = new AbortController();
    const counts = { allowed: 0, visible: 0, denied: 0, locked: 0, undecided: 0, none: 0 };
    const members: Member[] = [];
    const reached = new Uint8Array(cluster.directory.places.length);

    function count(member: Member): void {
      const row = cluster.row(member);
      let marked = 0;
      for (const position of selection.positions) {
        const { status } = row(position);
        if (status === "none") continue;
        counts[status]++;
        reached[position] = 1;
        marked++;
      }
      counts.none += selection.positions.length - marked;
      if (marked > 0) members.push(member);
    }

    void inSlices(selection.members, count, abort.signal).then((finished) => {
      const positions = selection.positions.filter((position) => reached[position]);
      if (finished) setDone({ of: selection, tally: { counts, occupied: { members, positions } } });
    });
    return () => abort.abort();
  }, [cluster, selection]);

  return done?.of === selection ? done.tally : undefined;
}
