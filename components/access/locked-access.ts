import { LockIndex, type LockSubject } from "@/lib/locks/match";
import type { Place } from "@/lib/rbac/matrix/directory";
import type { Member } from "@/lib/rbac/matrix/members";
import type { Lock } from "@/lib/resources/lock";
import type { Cell, Row } from "./cell";

function subjectOf({ kind, metadata: { name } }: Place, login?: string): LockSubject {
  if (kind === "node") return { server_id: name, login };
  return kind === "windows_desktop" ? { windows_desktop: name } : {};
}

/** What the locks in force take out of the access that roles give. */
export class AccessLocks {
  readonly #index: LockIndex;
  readonly #isEmpty: boolean;
  readonly #lockedPlaces = new WeakMap<readonly Place[], boolean[]>();

  constructor(locks: readonly Lock[]) {
    this.#index = new LockIndex(locks);
    this.#isEmpty = locks.length === 0;
  }

  on({ name, roles }: Member, place: Place, login?: string): Lock[] {
    return this.#find({ user: name, roles, ...subjectOf(place, login) });
  }

  /** `row` is by position among `places`. */
  apply(member: Member, places: readonly Place[], row: Row): Row {
    if (this.#isEmpty) return row;
    const lockedPlaces =
      this.#lockedPlaces.get(places) ?? places.map((place) => this.#find(subjectOf(place)).length > 0);
    this.#lockedPlaces.set(places, lockedPlaces);
    const lockedOut = this.#find({ user: member.name, roles: member.roles }).length > 0;
    // Resources that the roles treat alike share a cell, so there are few to work out.
    const onNodes = new Map<Cell, Cell>();

    return (position) => {
      const cell = row(position);
      if (cell.status !== "allowed" && cell.status !== "visible") return cell;
      if (lockedOut || lockedPlaces[position]) return without(cell, () => true, "locked");
      if (places[position]?.kind !== "node") return cell;
      const left = onNodes.get(cell) ?? without(cell, ({ as }) => this.#find({ login: as.login }).length > 0);
      onNodes.set(cell, left);
      return left;
    };
  }

  /** They were in force by the server's clock, which this machine's must not overrule. */
  #find(subject: LockSubject): Lock[] {
    return this.#index.find(subject, -Infinity);
  }
}

function without(cell: Cell, isLocked: (grant: Cell["grants"][number]) => boolean, status?: "locked"): Cell {
  const lost = cell.grants.filter(isLocked);
  if (lost.length === 0 && !status) return cell;
  const grants = cell.grants.filter((grant) => !lost.includes(grant));
  const withheld = [...cell.withheld, ...lost.map(({ as }) => as)];
  return { ...cell, status: grants.length === 0 ? "locked" : cell.status, grants, withheld };
}
