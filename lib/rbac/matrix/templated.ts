/** For judging a role without a user. */
import { LanguageError } from "@/lib/language/errors";
import { parseLabelExpression } from "@/lib/language/label-expression";
import { dependsOnUser } from "@/lib/language/terms";
import { SELECTOR_FIELDS } from "@/lib/rbac/kinds";
import { selectorOf, type Selector } from "@/lib/rbac/selector";
import type { Dialect, Principals } from "@/lib/rbac/types";
import type { Role } from "@/lib/resources/role";
import type { Destination, InventoryKind } from "./inventory";

const isTemplate = (text: string): boolean => text.includes("{{");

/** Whether it depends on the holder which resources of these kinds the role selects. */
export function selectsByUser(role: Role, kinds: readonly InventoryKind[], dialect: Dialect): boolean {
  const readsUser = ({ map = {}, expression }: Selector): boolean => {
    if (Object.entries(map).flat(2).some(isTemplate)) return true;
    const term = expression && dialect === "teleport" ? parseLabelExpression(expression) : undefined;
    return term !== undefined && !(term instanceof LanguageError) && dependsOnUser(term);
  };
  return kinds
    .flatMap((kind) =>
      (["allow", "deny"] as const).flatMap((side) => selectorOf(role, side, SELECTOR_FIELDS[kind]) ?? []),
    )
    .some(readsUser);
}

export function templatedPrincipals(role: Role, { lists }: Destination): Principals[] {
  return lists.flatMap(({ name, field }) =>
    (role.spec.allow[field] ?? []).filter(isTemplate).map((template) => ({ [name]: template })),
  );
}
