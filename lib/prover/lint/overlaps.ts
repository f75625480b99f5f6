import { compareOtherFields, otherFieldsKey } from "@/lib/prover/other-fields";
import { roleFacts } from "@/lib/prover/role-facts";
import type { Finding } from "@/lib/rbac/lint/finding";
import { finding } from "@/lib/rbac/lint/rules";
import { listed, quotedList } from "@/lib/rbac/wording";
import { quote } from "@/lib/resources/diagnostic";
import type { Role } from "@/lib/resources/role";
import { RoleIndex } from "./role-index";
import type { RoleProofs } from "./role-proofs";

const nameOf = (role: Role): string => role.metadata.name;

function classesOf(roles: readonly Role[], same: (a: Role, b: Role) => boolean): Role[][] {
  const groups: Role[][] = [];
  for (const role of roles) {
    if (!groups.find(([first]) => same(first!, role))?.push(role)) groups.push([role]);
  }
  return groups;
}

/** Findings about how roles relate to each other: duplicates, twins that differ in other ways, and containment. */
export class Overlaps {
  private readonly index: RoleIndex;
  private readonly otherFieldsKeys = new Map<Role, string>();
  /** Roles that already belong to a reported group. */
  private readonly grouped = new Set<Role>();
  private readonly grantingNothing: Role[] = [];

  constructor(
    private readonly roles: readonly Role[],
    private readonly proofs: RoleProofs,
  ) {
    this.index = new RoleIndex(roles);
  }

  /** Call it for each role in turn. A group of roles is reported once, at the first of its members. */
  findingsAt(role: Role): Finding[] {
    if (this.grouped.has(role)) return [];
    const [example] = this.proofs.grantsOf(role).examples.values();
    const rivals = example
      ? this.index.candidates(example)
      : this.rolesGrantingNothing().filter((other) => this.sameOtherFields(role, other));
    const candidates = rivals.filter((other) => other !== role && this.proofs.mayContain(other, role));
    const isTwin = (other: Role): boolean =>
      !this.grouped.has(other) &&
      (example !== undefined || this.proofs.denySame(role, other)) &&
      this.proofs.grantSame(role, other);
    const twins = [role, ...candidates.filter(isTwin)];
    for (const twin of twins) this.grouped.add(twin);

    const groups = classesOf(twins, (a, b) => this.areInterchangeable(a, b));
    const outer = example && candidates.find((other) => !twins.includes(other) && this.subsumes(other, role));
    return [
      ...groups.filter((group) => group.length > 1).map(duplicate),
      ...(groups.length > 1 ? [this.sameGrants(groups)] : []),
      ...(outer ? [contained(role, outer)] : []),
    ];
  }

  private rolesGrantingNothing(): readonly Role[] {
    if (this.grantingNothing.length === 0) {
      this.grantingNothing.push(...this.roles.filter((role) => this.proofs.grantsOf(role).examples.size === 0));
    }
    return this.grantingNothing;
  }

  private sameOtherFields(a: Role, b: Role): boolean {
    for (const role of [a, b]) {
      if (!this.otherFieldsKeys.has(role)) this.otherFieldsKeys.set(role, otherFieldsKey(role, this.proofs.session()));
    }
    return this.otherFieldsKeys.get(a) === this.otherFieldsKeys.get(b);
  }

  private differingFields(a: Role, b: Role): string[] {
    return compareOtherFields({ first: [a], second: [b] }, this.proofs.session()).differences.map(({ field }) => field);
  }

  /** Of two roles that grant the same. */
  private areInterchangeable(a: Role, b: Role): boolean {
    return this.differingFields(a, b).length === 0 && this.proofs.denySame(a, b);
  }

  /** Containment, of the grants that are not proved as well: a role that may request others is not made idle. */
  private subsumes(outer: Role, inner: Role): boolean {
    const extras = (role: Role): string[] =>
      roleFacts(role, [role], "teleport").flatMap(({ field, value }) =>
        field.startsWith("allow") ? `${field}=${value}` : [],
      );
    const wanted = extras(inner);
    return wanted.every((extra) => extras(outer).includes(extra)) && this.proofs.contains(outer, inner);
  }

  private sameGrants(groups: readonly Role[][]): Finding {
    const [first, ...others] = groups.map(([role]) => role!);
    const fields = others.flatMap((other) => [
      ...(this.proofs.denySame(first!, other) ? [] : ["what they deny to other roles"]),
      ...this.differingFields(first!, other),
    ]);
    const roles = groups.flat().map(nameOf);
    return finding("same-grants", {
      roles,
      message: `${quotedList(roles, "and")} grant the same access, but differ in ${listed([...new Set(fields)], "and")}.`,
      fix: { description: "If the difference is not meant, keep one of them." },
    });
  }
}

function duplicate(group: readonly Role[]): Finding {
  const roles = group.map(nameOf);
  return finding("duplicate", {
    roles,
    message: `${quotedList(roles, "and")} are interchangeable: they do the same for every user and resource.`,
    fix: {
      description: `Give their users ${quote(roles[0]!)} and delete the ${roles.length > 2 ? "others" : "other"}.`,
    },
  });
}

function contained(inner: Role, outer: Role): Finding {
  const [name, outerName] = [quote(nameOf(inner)), quote(nameOf(outer))];
  return finding("contained", {
    roles: [nameOf(inner), nameOf(outer)],
    message: `${outerName} grants all that ${name} does.`,
    fix: {
      description: `Someone who holds ${outerName} gains no access from ${name}; its denies and options still apply.`,
    },
  });
}
