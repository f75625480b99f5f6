import { resourceLabels } from "@/lib/resources/labels";
import { fieldOf } from "@/lib/resources/value";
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

export function readTarget(resource: unknown): Target {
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
