import { parseRole } from "@/lib/resources/role";

export function role(spec: object, { name = "role", version = "v7" } = {}) {
  return parseRole({ kind: "role", version, metadata: { name }, spec });
}

export function allowing(allow: object, deny: object = {}) {
  return role({ allow, deny });
}

export function resource(kind: string, labels: Record<string, string> = {}, spec: object = {}) {
  return { kind, metadata: { name: "example", labels }, spec };
}

export const EVERYTHING = { "*": "*" };
