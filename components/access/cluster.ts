import type { RoleText } from "@/components/prover/role-text";
import { LimitError, withinLimits } from "@/lib/language/errors";
import type { Directory, Place } from "@/lib/rbac/matrix/directory";
import { AccessMatrix } from "@/lib/rbac/matrix/matrix";
import { holderOf, rolesByName, type Member } from "@/lib/rbac/matrix/members";
import { parseRole, type Role } from "@/lib/resources/role";
import { childOf } from "@/lib/resources/edits";
import { toYaml } from "@/lib/resources/yaml-writer";
import type { Cell, Row } from "./cell";
import { AccessLocks } from "./locked-access";

export { withinLimits as unlessPastLimits } from "@/lib/language/errors";
export type { Cell, CellStatus, Row } from "./cell";

export interface Pair {
  member: Member;
  place: Place;
  cell: Cell;
}

const UNDECIDED: Cell = { status: "undecided", roles: [], grants: [], withheld: [] };

export const idOf = ({ kind, metadata }: Place): string => `${kind}/${metadata.name}`;

/** The directory, ready for questions. */
export class Cluster {
  readonly roles: ReadonlyMap<string, Role>;
  readonly locks: AccessLocks;
  private readonly written: Map<string, object>;
  private readonly matrix: AccessMatrix;
  private readonly byId: Map<string, Place>;
  private readonly byTitle = new Map<string, Place | "several">();

  constructor(readonly directory: Directory) {
    const roles = directory.roles.map(parseRole);
    this.roles = rolesByName(roles);
    this.written = new Map(roles.map(({ metadata }, index) => [metadata.name, directory.roles[index]!]));
    this.locks = new AccessLocks(directory.locks);
    this.matrix = new AccessMatrix(directory.places);
    this.byId = new Map(directory.places.map((place) => [idOf(place), place]));
    for (const place of directory.places) {
      const title = `${place.kind}/${place.title}`;
      this.byTitle.set(title, this.byTitle.has(title) ? "several" : place);
    }
  }

  /** As the role's own page shows it, so that line numbers agree. */
  roleText(name: string): RoleText {
    const source = childOf(this.directory.sources, name);
    return { name, text: typeof source === "string" ? source : toYaml(this.written.get(name)) };
  }

  findPlace(address: string): Place | "several" | undefined {
    return this.byId.get(address) ?? this.byTitle.get(address);
  }

  /** The most readable text that `findPlace` turns back into this place. */
  addressOf(place: Place): string {
    const title = `${place.kind}/${place.title}`;
    return this.findPlace(title) === place ? title : idOf(place);
  }

  /** By position among all places, or among other `places` with their own `matrix`. */
  row(member: Member, matrix = this.matrix, places = this.directory.places): Row {
    const accessAt = withinLimits(() => matrix.row(holderOf(member, this.roles)));
    return accessAt instanceof LimitError ? () => UNDECIDED : this.locks.apply(member, places, accessAt);
  }

  reachedBy(member: Member): Pair[] {
    const row = this.row(member);
    return this.directory.places.map((place, position) => ({ member, place, cell: row(position) }));
  }

  reaching(place: Place, members: readonly Member[] = this.directory.members): Pair[] {
    const places = [place];
    const matrix = new AccessMatrix(places);
    return members.map((member) => ({ member, place, cell: this.row(member, matrix, places)(0) }));
  }
}
