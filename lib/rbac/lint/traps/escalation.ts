import type { Finding } from "@/lib/rbac/lint/finding";
import { finding } from "@/lib/rbac/lint/rules";
import { explainRule } from "@/lib/rbac/rules";
import { listed } from "@/lib/rbac/wording";
import type { FieldPath } from "@/lib/resources/diagnostic";
import type { Role } from "@/lib/resources/role";
import { SOMEONE } from "./examples";

/** The requests that end in a role of one's own choosing. Creating a role is not one: nobody holds it. */
const ROUTES: { kinds: string[]; verb: string; power: string; example: string }[] = [
  { kinds: ["role"], verb: "update", power: "rewrite roles", example: "update this very role, and add anything to it" },
  { kinds: ["user"], verb: "update", power: "edit users", example: "update her own user, and add any role to it" },
  {
    kinds: ["user"],
    verb: "create",
    power: "create users",
    example: "create a user with any roles, and sign in as it",
  },
  ...["create", "update"].map((verb) => ({
    kinds: ["auth_connector", "oidc", "saml", "github"],
    verb,
    power: "write SSO connectors",
    example: `${verb} an SSO connector that maps her own identity to any role`,
  })),
];

interface Route {
  power: string;
  example: string;
  path: FieldPath;
}

function routesThroughRules(role: Role): Route[] {
  if (!role.spec.allow.rules?.length) return [];
  const own: Record<string, object> = { role, user: { kind: "user", metadata: { name: SOMEONE.name } } };
  return ROUTES.flatMap(({ kinds, verb, ...route }) =>
    kinds.flatMap((kind) => {
      const resource = (verb === "update" && own[kind]) || { kind, metadata: { name: "new" } };
      const { allowed, reasons } = explainRule([role], { user: SOMEONE, kind, verb, context: { resource } });
      return allowed ? { ...route, path: reasons.find(({ decisive }) => decisive)!.path } : [];
    }),
  );
}

function routeThroughImpersonation({ spec: { allow, deny } }: Role): Route[] {
  const { users, roles, where } = allow.impersonate ?? {};
  if (where || deny.impersonate || !roles?.includes("*") || (users?.length && !users.includes("*"))) return [];
  const example = "have certificates issued to her for any role";
  return [{ power: "impersonate every role", example, path: ["spec", "allow", "impersonate"] }];
}

export function selfEscalation(role: Role): Finding[] {
  const routes = [...routesThroughRules(role), ...routeThroughImpersonation(role)];
  const [first] = routes;
  if (!first) return [];
  const powers = listed([...new Set(routes.map(({ power }) => power))], "and");
  const found = finding("self-escalation", {
    roles: [role.metadata.name],
    path: first.path,
    message: `Its holders can ${powers}, so they can give themselves any access.`,
    example: `${SOMEONE.name} can ${first.example}.`,
    fix: { description: "Give the role to full administrators only, or narrow it with a where condition." },
  });
  // A preset such as `editor` is meant to be all-powerful.
  const isPreset = role.metadata.labels?.["teleport.internal/resource-type"] === "preset";
  return [isPreset ? { ...found, severity: "note" } : found];
}
