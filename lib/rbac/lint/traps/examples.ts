/** Examples are guessed from a role's text, and kept only if the evaluator agrees with them. */
import { parseTemplate, templateTraits } from "@/lib/language/template";
import { isAllowed, type AccessRequest } from "@/lib/rbac/access";
import { describeRequest } from "@/lib/rbac/describe-request";
import { SELECTOR_FIELDS, type ResourceKind } from "@/lib/rbac/kinds";
import { expandLabelMap, isWildcard } from "@/lib/rbac/label-map";
import { principalLists } from "@/lib/rbac/principals";
import type { Principals, Subject } from "@/lib/rbac/types";
import { parseRole, type LabelMap, type Role } from "@/lib/resources/role";
import type { TrapContext } from "./context";

export const SOMEONE: Subject = { name: "alice" };

export type Labels = Record<string, string>;

/** A user who has every trait that these templates read. */
export function userFor(texts: readonly string[]): Subject {
  const traits = texts.flatMap((text) =>
    templateTraits(parseTemplate(text)).map((name) => [
      name,
      [text.includes("email.local") ? "blue@example.com" : "blue"],
    ]),
  );
  return { ...SOMEONE, traits: Object.fromEntries(traits) };
}

export function textsOf(map: LabelMap): string[] {
  return Object.entries(map).flat(2);
}

/** Labels that ought to satisfy each key of the map. */
export function labelsFor(map: LabelMap, user: Subject, { sampleValue }: TrapContext): Labels {
  const clauses = expandLabelMap(map, user).filter((clause) => clause.key !== "" && !isWildcard(clause));
  return Object.fromEntries(clauses.map(({ key, patterns }) => [key, sampleValue(patterns[0]!) ?? ""]));
}

export function requestFor(user: Subject, kind: ResourceKind, labels: Labels, as: Principals = {}): AccessRequest {
  return { user, resource: { kind, metadata: { name: "example", labels } }, ...as };
}

/** Such as `alice can see a node labelled env=prod`, if that is so. */
export function confirmed(roles: readonly Role[], modal: "can" | "cannot", request: AccessRequest): string | undefined {
  return isAllowed(roles, request) === (modal === "can") ? describeRequest(request, modal) : undefined;
}

/** A deny shows its effect only beside a role that would grant the request. */
export function besideGrant(role: Role, kind: ResourceKind, as: Principals = {}): Role[] {
  const principals = principalLists({ kind }).map(({ name, field }) => [field, [as[name] ?? []].flat()]);
  const allow = { [SELECTOR_FIELDS[kind]]: { "*": "*" }, ...Object.fromEntries(principals) };
  return [parseRole({ kind: "role", version: "v7", metadata: { name: "other" }, spec: { allow } }), role];
}

/** Joins confirmed facts into one sentence. With a fact missing there is no example. */
export function sentence(parts: TemplateStringsArray, ...facts: (string | undefined)[]): string | undefined {
  return facts.includes(undefined) ? undefined : String.raw({ raw: parts }, ...facts);
}
