import { quote } from "@/lib/resources/diagnostic";
import { fieldOf, isRecord } from "@/lib/resources/value";
import { readAttempt, type AccessRequest } from "./access";
import { KIND_NOUNS } from "./kinds";
import type { Subject } from "./types";
import { listed, withArticle } from "./wording";

const bare = (text: string): string => (/^[\p{L}\p{N}._:/@+-]+$/u.test(text) ? text : quote(text));

function describeUser({ name, traits, type }: Subject): string {
  const held = Object.entries(traits ?? {}).map(
    ([trait, values]) => `${bare(trait)}: ${(values ?? []).map(bare).join(", ")}`,
  );
  const facts = [...(type ? [`${type} user`] : []), ...held];
  return facts.length > 0 ? `${bare(name)} (${facts.join("; ")})` : bare(name);
}

function leaves(value: unknown, path: string): string[] {
  if (isRecord(value))
    return Object.entries(value).flatMap(([key, inner]) => leaves(inner, path ? `${path}.${key}` : key));
  if (Array.isArray(value) && value.length === 0) return [];
  return [
    `${path} is ${[value]
      .flat()
      .map((item) => bare(String(item)))
      .join(", ")}`,
  ];
}

function describeAction({ resource, context, user }: AccessRequest, verb: string): string {
  const { kind, ...fields } = resource as Record<string, unknown>;
  const facts = leaves({ resource: fields, ...context, "user.spec.roles": user.roles ?? [] }, "");
  return `${bare(verb)} ${withArticle(bare(String(kind)))}${facts.length > 0 ? ` where ${listed(facts, "and")}` : ""}`;
}

function describeAccess(request: AccessRequest): string {
  const { target, principals } = readAttempt(request);
  const labels = [...target.labels].map(([key, value]) => `${bare(key)}=${bare(value)}`);
  const organization = fieldOf(fieldOf(fieldOf(request.resource, "spec"), "github"), "organization");
  const marks = organization
    ? `of ${bare(String(organization))}`
    : labels.length > 0
      ? `labelled ${labels.join(", ")}`
      : "with no labels";
  const place = `${withArticle([target.protocol, KIND_NOUNS[target.kind]].filter(Boolean).join(" "))} ${marks}`;
  if (request.login !== undefined) return `log in as ${bare(request.login)} to ${place}`;
  if (principals.length === 0) return `${target.kind === "node" ? "see" : "reach"} ${place}`;
  return `use ${listed(
    principals.map(({ list, value }) => `the ${list.noun} ${bare(value)}`),
    "and",
  )} on ${place}`;
}

/** Such as `alice (team: web) can log in as root to a node labelled env=prod`. */
export function describeRequest(request: AccessRequest, modal: "can" | "cannot" = "can"): string {
  const deed = request.verb === undefined ? describeAccess(request) : describeAction(request, request.verb);
  return `${describeUser(request.user)} ${modal} ${deed}`;
}
