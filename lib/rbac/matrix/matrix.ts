import { deciderFor } from "@/lib/rbac/access";
import { SELECTOR_FIELDS } from "@/lib/rbac/kinds";
import { decideAsLinter, linterMap } from "@/lib/rbac/linter-dialect";
import { matchSelector } from "@/lib/rbac/match-selector";
import { listsPrincipal } from "@/lib/rbac/principals";
import { selectorOf } from "@/lib/rbac/selector";
import type { Dialect, Principals, Section, Subject } from "@/lib/rbac/types";
import type { Role } from "@/lib/resources/role";
import { BitSet, oncePerClass } from "./bit-set";
import { candidateIdentities, describePrincipals, toPrincipals, type Identity } from "./identities";
import { readDestination, type Destination, type InventoryKind } from "./inventory";
import { LabelIndex, type Outcomes } from "./label-index";
import { linterTests, selectorTests } from "./label-tests";

/** A user with their roles, in order. */
export interface Holder {
  user: Subject;
  roles: readonly Role[];
}

/**
 * - `allowed`: the user can connect.
 * - `visible`: the selectors let them see the resource, but they have no login or other principal to use on it.
 * - `denied`: a role selects the resource, and a deny or an error overrides it.
 * - `none`: no role selects it.
 */
export type AccessStatus = "allowed" | "visible" | "denied" | "none";

export interface Access {
  status: AccessStatus;
  /** The roles whose `allow` selects the resource. */
  roles: string[];
  /** Who the user can be there, and through which roles. `*` stands for any name that is not withheld. */
  grants: { as: Principals; roles: string[] }[];
  /** What those roles list, but a deny or an error takes away. */
  withheld: Principals[];
}

/** What `checkAccess` answers when it is given no principal. */
export function isSelected({ status }: Access): boolean {
  return status === "allowed" || status === "visible";
}

/** Such as `root, ubuntu`, or `* on orders except admin on orders`. */
export function describeGrants({ grants, withheld }: Pick<Access, "grants" | "withheld">): string {
  const granted = grants.map(({ as }) => describePrincipals(as)).join(", ");
  const hasWildcard = grants.some(({ as }) => as.dbUser === "*" || as.dbName === "*");
  return hasWildcard && withheld.length > 0
    ? `${granted} except ${withheld.map(describePrincipals).join(", ")}`
    : granted;
}

/** One holder's standing on one resource. */
export interface Standing {
  selecting: readonly Role[];
  allows(identity: Identity): boolean;
}

/** One holder against all resources. Those that are in the same `sets` have the same standing. */
export interface Survey {
  sets: BitSet[];
  standingAt(position: number): Standing;
}

const NO_ACCESS: Access = { status: "none", roles: [], grants: [], withheld: [] };
const namesOf = (roles: readonly Role[]): string[] => [...new Set(roles.map((role) => role.metadata.name))];

/** Access to many resources at once. A resource is known by its position in the list given. */
export class AccessMatrix {
  readonly destinations: readonly Destination[];
  private readonly indexes = new Map<InventoryKind, LabelIndex>();
  /** Tell apart the resources that differ in more than their labels. */
  private readonly typeSets: BitSet[];

  /** Takes nodes, apps, databases, Kubernetes clusters and desktops, as `tctl get` prints them. */
  constructor(
    resources: readonly object[],
    readonly dialect: Dialect = "teleport",
  ) {
    this.destinations = resources.map(readDestination);
    const kinds = new Map<InventoryKind, number[]>();
    const types = new Map<string, BitSet>();
    this.destinations.forEach(({ kind, protocol, lists }, position) => {
      const type = `${kind} ${protocol} ${lists[0]?.name}`;
      if (!kinds.has(kind)) kinds.set(kind, []);
      if (!types.has(type)) types.set(type, new BitSet(resources.length));
      kinds.get(kind)!.push(position);
      types.get(type)!.add(position);
    });
    for (const [kind, positions] of kinds) this.indexes.set(kind, new LabelIndex(this.destinations, positions));
    // The first type is whatever is in none of the others.
    this.typeSets = [...types.values()].slice(1);
  }

  /** The holder's access by position. Resources that the roles treat alike share one `Access` object. */
  row(holder: Holder): (position: number) => Access {
    const { sets, standingAt } = this.survey(holder);
    return oncePerClass(this.destinations.length, sets, (position) =>
      this.access(holder, this.destinations[position]!, standingAt(position)),
    );
  }

  survey({ user, roles }: Holder): Survey {
    const byKind = new Map(
      [...this.indexes.keys()].map((kind) => [
        kind,
        roles.map((role) => {
          const allow = this.select(role, "allow", kind, user);
          const sets = [allow, this.select(role, "deny", kind, user)].flatMap((outcomes) => Object.values(outcomes));
          return { role, selected: allow.match, sets };
        }),
      ]),
    );
    const decide = deciderFor(this.dialect);
    const standingAt = (position: number): Standing => {
      const target = this.destinations[position]!;
      const deniesPrincipals = (role: Role): boolean => target.lists.some(({ field }) => role.spec.deny[field]);
      // A role with no selector that matches or errs here, and no denied principal, has no say and only costs time.
      const speaking = byKind
        .get(target.kind)!
        .filter(({ role, sets }) => sets.some((set) => set.has(position)) || deniesPrincipals(role));
      const asked = speaking.map(({ role }) => role);
      return {
        selecting: speaking.filter(({ selected }) => selected?.has(position)).map(({ role }) => role),
        allows: (principals) => decide(asked, { user, target, principals }).allowed,
      };
    };
    const sets = [...byKind.values()].flat().flatMap(({ sets }) => sets);
    return { sets: [...new Set([...this.typeSets, ...sets])], standingAt };
  }

  private select(role: Role, section: Section, kind: InventoryKind, user: Subject): Outcomes {
    const index = this.indexes.get(kind)!;
    if (this.dialect === "teleport") {
      const selector = selectorOf(role, section, SELECTOR_FIELDS[kind]);
      if (!selector) return {};
      const name = JSON.stringify([section, selector.expression]);
      return index.combine(name, selectorTests(selector, user), (target) => matchSelector(selector, user, target));
    }
    // rbac-linter judges each role alone, so a role's deny is part of what it selects.
    const [allow, deny] = [linterMap(role, "allow", kind), linterMap(role, "deny", kind)];
    if (section === "deny" || !allow) return {};
    const tests = [...linterTests(allow, user), ...linterTests(deny, user)];
    return index.combine(`${Object.keys(allow).length} allow`, tests, (target) =>
      decideAsLinter([role], { user, target, principals: [] }).allowed ? "match" : "no-match",
    );
  }

  private access({ user, roles }: Holder, destination: Destination, { selecting, allows }: Standing): Access {
    if (selecting.length === 0) return NO_ACCESS;
    const access: Access = { status: "denied", roles: namesOf(selecting), grants: [], withheld: [] };
    if (!allows([])) return access;
    for (const identity of candidateIdentities(destination, user, selecting, roles)) {
      const listing = selecting.filter((role) =>
        identity.every((principal) => listsPrincipal(role, "allow", principal, user)),
      );
      if (listing.length === 0) continue;
      if (allows(identity)) access.grants.push({ as: toPrincipals(identity), roles: namesOf(listing) });
      else access.withheld.push(toPrincipals(identity));
    }
    const needsPrincipal = destination.lists.length > 0 && this.dialect === "teleport";
    return { ...access, status: needsPrincipal && access.grants.length === 0 ? "visible" : "allowed" };
  }
}
