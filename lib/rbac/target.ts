import { KINDS, type KindDefinition } from "@/lib/resources/kinds";
import { resourceLabels } from "@/lib/resources/labels";
import { fieldOf, isRecord } from "@/lib/resources/value";
import { isResourceKind, SELECTOR_FIELDS, type ResourceKind } from "./kinds";

/** The pseudo-label under which a Git server's organisation meets `github_permissions`. */
export const GITHUB_ORG_KEY = "teleport.internal/github-org";

/** All that an access decision reads of a resource. */
export interface Target {
  kind: ResourceKind;
  labels: ReadonlyMap<string, string>;
  /** A database's protocol. */
  protocol?: string;
}

const WRAPPERS = new Map(
  Object.entries<KindDefinition>(KINDS).flatMap(([kind, { wrapper }]) =>
    wrapper ? [[wrapper.kind, { kind, field: wrapper.field }] as const] : [],
  ),
);

/** `tctl get` prints an app, a database or a Kubernetes cluster inside the record of the agent that serves it. */
function unwrapped(record: unknown): unknown {
  const wrapper = WRAPPERS.get(String(fieldOf(record, "kind")));
  const inner = wrapper && fieldOf(fieldOf(record, "spec"), wrapper.field);
  return wrapper && isRecord(inner) ? { ...inner, kind: wrapper.kind } : record;
}

export function readTarget(record: unknown): Target {
  const resource = unwrapped(record);
  const kind = fieldOf(resource, "kind");
  if (!isResourceKind(kind)) {
    const known = Object.keys(SELECTOR_FIELDS).join(", ");
    throw new TypeError(`roles do not select resources of kind ${JSON.stringify(kind)}; the kinds are ${known}`);
  }
  const spec = fieldOf(resource, "spec");
  if (kind === "git_server") {
    const organization = fieldOf(fieldOf(spec, "github"), "organization");
    return { kind, labels: new Map(organization ? [[GITHUB_ORG_KEY, String(organization)]] : []) };
  }
  const protocol = fieldOf(spec, "protocol");
  return { kind, labels: resourceLabels(resource), ...(typeof protocol === "string" && { protocol }) };
}
