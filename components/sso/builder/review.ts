import { lintConnector } from "@/lib/oidc/lint";
import { returnsTo } from "@/lib/oidc/redirects";
import { formatPath, type Diagnostic, type FieldPath } from "@/lib/resources/diagnostic";
import { EditError, editValue, valueAt, type Edit } from "@/lib/resources/edits";
import { locateIn } from "@/lib/resources/locate";
import { connectorSchema } from "@/lib/resources/oidc";
import { spansOf } from "@/lib/resources/text";
import { editYaml } from "@/lib/resources/yaml-edit";

/** Stands in the YAML for a secret that was typed into the form, so that it is never on screen. */
export const MASK = "********";

export const SECRET_PATHS: FieldPath[] = [
  ["spec", "client_secret"],
  ["spec", "mfa", "client_secret"],
  ["spec", "google_service_account"],
];

export interface Surroundings {
  origin: string;
  /** Absent for someone who may not see them all. */
  roleNames?: string[];
  /** The fields that have a stored secret. */
  heldSecrets: string[];
}

/** The text to send. A mask with nothing behind it goes out blank, which keeps a stored secret. */
export function unmasked(text: string, value: unknown, typed: Record<string, string>): string {
  const masked = SECRET_PATHS.filter((path) => valueAt(value, path) === MASK);
  const edits = masked.map((path): Edit => ({ op: "set", path, value: typed[formatPath(path)] ?? "" }));
  return edits.length > 0 ? editYaml(text, edits) : text;
}

function lintDraft(value: unknown, { origin, roleNames, heldSecrets }: Surroundings): Diagnostic[] {
  // The client's ID is often the last thing to be filled in, and must not hold back the other findings.
  const { data: connector } = connectorSchema.safeParse(
    editValue(value, [{ op: "set", path: ["spec", "client_id"], value: "-" }]),
  );
  if (!connector) return [];
  const findings = lintConnector(connector, roleNames);
  if (!connector.spec.client_secret && !heldSecrets.includes("spec.client_secret")) {
    const path = ["spec", "client_secret"];
    findings.unshift({
      severity: "warning",
      code: "missing-field",
      path,
      message: "there is no client secret, so nobody can sign in",
    });
  }
  if (!connector.spec.redirect_url.some((url) => returnsTo(url, origin))) {
    const hint = "that suits a cluster's connector; to sign in here too, add this console's";
    findings.push({
      severity: "warning",
      code: "redirect",
      path: ["spec", "redirect_url"],
      message: "no redirect URL leads to this console",
      hint,
    });
  }
  return findings;
}

/** What the reader lets through and a login would not, placed in the text. */
export function reviewDraft(text: string, value: unknown, surroundings: Surroundings): Diagnostic[] {
  try {
    const span = spansOf(text);
    return lintDraft(value, surroundings).map((finding) => ({ ...finding, ...span(...locateIn(text, finding.path!)) }));
  } catch (error) {
    if (error instanceof EditError) return [];
    throw error;
  }
}
