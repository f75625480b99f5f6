import { parseTemplate } from "@/lib/language/template";
import { KIND_NOUNS, SELECTOR_FIELDS } from "@/lib/rbac/kinds";
import type { Finding } from "@/lib/rbac/lint/finding";
import type { Edit } from "@/lib/resources/edits";
import { finding } from "@/lib/rbac/lint/rules";
import { INVENTORY_KINDS, type InventoryKind } from "@/lib/rbac/matrix/inventory";
import { principalLists, type PrincipalList } from "@/lib/rbac/principals";
import { selectorOf } from "@/lib/rbac/selector";
import { quotedList } from "@/lib/rbac/wording";
import type { Role } from "@/lib/resources/role";
import { hasWildcard, type TrapContext } from "./context";
import { besideGrant, confirmed, labelsFor, requestFor, sentence, SOMEONE } from "./examples";

function literalWildcard(role: Role, kind: InventoryKind, { name, field, noun, wildcardIn }: PrincipalList): Finding[] {
  const entries = role.spec.deny[field] ?? [];
  if (!entries.includes("*") || wildcardIn?.includes("deny")) return [];
  const path = ["spec", "deny", field, entries.indexOf("*")];
  const as = { [name]: ["root", "admin", "ubuntu"].find((value) => !entries.includes(value)) };
  const example = confirmed(besideGrant(role, kind, as), "can", requestFor(SOMEONE, kind, {}, as));
  const labels = SELECTOR_FIELDS[kind];
  const hasLabels = selectorOf(role, "deny", labels) !== undefined;
  const remove: Edit = { op: "remove", path: entries.length > 1 ? path : path.slice(0, -1) };
  const fix: Finding["fix"] = hasLabels
    ? { description: `Remove it: where deny.${labels} matches, every ${noun} is denied already.`, edits: [remove] }
    : {
        description: `To deny them all, deny ${labels} '*': '*' instead.`,
        // Denying every app would take far more than the cloud's roles.
        edits:
          kind === "app" ? undefined : [{ op: "set", path: ["spec", "deny", labels], value: { "*": "*" } }, remove],
      };
  return [
    finding("deny-login-wildcard", {
      roles: [role.metadata.name],
      path,
      message: `"*" is no wildcard in deny.${field}: it denies no ${noun}.`,
      example: sentence`With a role that allows it, ${example}.`,
      fix,
    }),
  ];
}

function besideLabels(role: Role, kind: InventoryKind, list: PrincipalList, context: TrapContext): Finding[] {
  const { name, field, noun, pooled, wildcardIn } = list;
  const selector = selectorOf(role, "deny", SELECTOR_FIELDS[kind]);
  const entries = (role.spec.deny[field] ?? []).filter((entry) => entry !== "*" || wildcardIn?.includes("deny"));
  // Kubernetes groups and users are the one kind of principal that deny labels do narrow.
  if (pooled || !selector || entries.length === 0 || (selector.map && hasWildcard(selector.map))) return [];

  const refused = (labels: Record<string, string>, value: string | undefined): string | undefined => {
    const as = { [name]: value === "*" ? "guest" : value };
    return value && confirmed(besideGrant(role, kind, as), "cannot", requestFor(SOMEONE, kind, labels, as));
  };
  const anywhere = refused(
    {},
    entries.find((entry) => parseTemplate(entry).kind === "literal"),
  );
  const other = ["guest", "visitor"].find((value) => !entries.includes(value));
  const anyone = selector.map && refused(labelsFor(selector.map, SOMEONE, context), other);
  const labels = `deny.${selector.field}${selector.map ? "" : "_expression"}`;
  const things = `${KIND_NOUNS[kind]}s`;
  return [
    finding("deny-login-beside-labels", {
      roles: [role.metadata.name],
      path: ["spec", "deny", field],
      message: `deny.${field} and ${labels} apply separately: ${quotedList(entries, "and")} ${entries.length > 1 ? "are" : "is"} denied on all ${things}, and every ${noun} on those that match.`,
      example: sentence`Whatever other roles allow, ${[anywhere, anyone].filter(Boolean).join(", and ") || undefined}.`,
      fix: {
        description: `No deny can say "this ${noun} on those ${things}". Leave it out of the roles that allow them, or, if both denies are meant, give each a role of its own.`,
      },
    }),
  ];
}

export function deniedPrincipals(role: Role, context: TrapContext): Finding[] {
  return INVENTORY_KINDS.flatMap((kind) =>
    principalLists({ kind }).flatMap((list) => [
      ...literalWildcard(role, kind, list),
      ...besideLabels(role, kind, list, context),
    ]),
  );
}
