import { withParams, type ParamChanges } from "@/components/ui/search-params";
import { tryParseJson } from "@/lib/common/json";
import type { Principals } from "@/lib/rbac/types";

export const PRINCIPAL_PARAMS = [
  "login",
  "dbUser",
  "dbName",
  "kubernetesGroup",
  "kubernetesUser",
  "awsRoleArn",
  "azureIdentity",
  "gcpServiceAccount",
] as const satisfies (keyof Principals)[];

/** Each list that is set replaces the real one. Traits and labels are written `key=value`. */
export type WhatIf = Partial<Record<"roles" | "traits" | "labels", string[]>>;

export interface Question {
  user: string;
  /** `kind/name`, or for a node `node/hostname`. */
  resource: string;
  as: Principals;
  whatIf: WhatIf;
}

export function accessPath(changes: { user?: string; resource?: string } = {}): string {
  return withParams("/access", changes);
}

/** These lists are JSON in the address, so that an empty one differs from none. */
function jsonList(text: string | null): string[] | undefined {
  const list = tryParseJson(text ?? "");
  return Array.isArray(list) && list.every((item) => typeof item === "string") ? list : undefined;
}

export function readQuestion(params: URLSearchParams): Question {
  const [roles, traits, labels] = ["roles", "traits", "labels"].map((name) => jsonList(params.get(name)));
  return {
    user: params.get("user") ?? "",
    resource: params.get("resource") ?? "",
    as: Object.fromEntries(PRINCIPAL_PARAMS.flatMap((name) => (params.get(name) ? [[name, params.get(name)]] : []))),
    whatIf: { roles, traits, labels },
  };
}

export function principalChanges(as: Principals): ParamChanges {
  return Object.fromEntries(PRINCIPAL_PARAMS.map((name) => [name, as[name]]));
}

const LIST_STATE = { q: undefined, page: undefined };

export function userChanges(user: string): ParamChanges {
  return { user, roles: undefined, traits: undefined, ...LIST_STATE };
}

export function resourceChanges(resource: string): ParamChanges {
  return { resource, labels: undefined, ...principalChanges({}), ...LIST_STATE };
}
