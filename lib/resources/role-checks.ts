/** What Teleport refuses in a role beyond wrong types, after `RoleV6.CheckAndSetDefaults` and `ValidateRole`. */
import type { z } from "zod";
import { quote } from "./diagnostic";
import { complain } from "./schema";
import { fieldOf, isRecord } from "./value";

type Fields = Record<string, unknown>;

const NO_WILDCARD_IN_ALLOW = ["logins", "aws_role_arns", "azure_identities", "gcp_service_accounts", "db_roles"];
const ANY_WILDCARD_KEY = ["cluster_labels", "db_service_labels"];

function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

export function checkAllow(labelFields: readonly string[], allow: Fields, context: z.RefinementCtx): void {
  for (const field of NO_WILDCARD_IN_ALLOW) {
    const index = listOf(allow[field]).indexOf("*");
    if (index >= 0) complain(context, [field, index], 'cannot be the wildcard "*"', "list each one, or use a trait");
  }
  for (const field of labelFields) {
    const map = allow[field];
    const patterns = isRecord(map) ? map["*"] : undefined;
    if (!Array.isArray(patterns) || ANY_WILDCARD_KEY.includes(field)) continue;
    if (patterns.length !== 1 || patterns[0] !== "*") {
      complain(context, [field, "*"], 'must be "*"', "the key '*' only works as '*': '*', which selects everything");
    }
  }
}

export function checkDeny(labelFields: readonly string[], deny: Fields, context: z.RefinementCtx): void {
  const hint = "a dynamic/ label can vanish, and the deny with it; select on it in allow instead";
  for (const field of labelFields) {
    const map = deny[field];
    for (const key of isRecord(map) ? Object.keys(map) : []) {
      if (key.startsWith("dynamic/")) complain(context, [field, key], "cannot be used to deny", hint);
    }
    const expression = deny[`${field}_expression`];
    if (typeof expression === "string" && expression.includes('"dynamic/')) {
      complain(context, [`${field}_expression`], "cannot deny on a dynamic/ label", hint);
    }
  }
  if (fieldOf(deny.impersonate, "where")) complain(context, ["impersonate", "where"], "is only supported in allow");
}

export function checkImpersonate({ users, roles }: Fields, context: z.RefinementCtx): void {
  if (listOf(users).length > 0 && listOf(roles).length === 0) {
    complain(context, ["users"], "needs roles beside it", "list the roles that may be impersonated");
  }
}

const words = (list: string): string[] => list.trim().split(/\s+/);

const KUBERNETES_VERBS = words("get list watch create update patch delete deletecollection exec portforward");
const V7_KINDS = words(`
  pod secret configmap namespace service serviceaccount kube_node persistentvolume persistentvolumeclaim deployment
  replicaset statefulset daemonset clusterrole kube_role clusterrolebinding rolebinding cronjob job
  certificatesigningrequest ingress`);
const CORE_GROUP_KINDS = words(`
  bindings componentstatuses configmaps endpoints events limitranges namespaces nodes persistentvolumeclaims
  persistentvolumes pods podtemplates replicationcontrollers resourcequotas secrets serviceaccounts services`);

export function checkKubernetesResources({ version, spec }: Fields, context: z.RefinementCtx): void {
  for (const side of ["allow", "deny"]) {
    const conditions = isRecord(spec) ? spec[side] : undefined;
    listOf(isRecord(conditions) && conditions.kubernetes_resources).forEach((entry, index) => {
      if (!isRecord(entry) || typeof entry.kind !== "string") return;
      const report: Report = (field, message, hint) =>
        complain(context, ["spec", side, "kubernetes_resources", index, field], message, hint);
      checkKubernetesKind(version, entry.kind, Boolean(entry.api_group), report);
      checkKubernetesVerbs(version, listOf(entry.verbs), report);
    });
  }
}

type Report = (field: string, message: string, hint?: string) => void;

function checkKubernetesKind(version: unknown, kind: string, hasGroup: boolean, report: Report): void {
  if (version === "v8") {
    if (V7_KINDS.includes(kind)) report("kind", `cannot be ${quote(kind)} in v8`, "v8 uses plurals, such as pods");
    else if (!hasGroup && !CORE_GROUP_KINDS.includes(kind)) {
      report("api_group", `is required for ${quote(kind)} in v8`, "name the group, or '*' for any");
    }
    return;
  }
  if (hasGroup) report("api_group", "needs role version v8");
  if (version !== "v7") {
    if (kind !== "pod") report("kind", 'must be "pod" before role version v7');
  } else if (kind !== "*" && !V7_KINDS.includes(kind)) {
    report("kind", `cannot be ${quote(kind)} in v7`, `use '*' or one of ${V7_KINDS.join(", ")}`);
  }
}

function checkKubernetesVerbs(version: unknown, verbs: unknown[], report: Report): void {
  if (verbs.length === 0 || (verbs.length === 1 && verbs[0] === "*")) return;
  if (version !== "v7" && version !== "v8") return report("verbs", 'can only be ["*"] before role version v7');
  for (const verb of verbs) {
    if (typeof verb !== "string" || verb.includes("{{") || KUBERNETES_VERBS.includes(verb)) continue;
    report("verbs", `cannot hold ${quote(verb)}`, `use '*' alone, or any of ${KUBERNETES_VERBS.join(", ")}`);
  }
}
