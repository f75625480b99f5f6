import { toJson } from "@/lib/resources/json";
import { toYamlDocuments } from "@/lib/resources/yaml-writer";
import { requirePermission } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import { kindHandler } from "./registry";
import { withSecrets } from "./secret-fields";
import type { StoredResource } from "./stored";

export type ExportFormat = "yaml" | "json";

/** As `tctl get` prints them: YAML documents, or a JSON array even for one. */
export function exportResources(resources: readonly Pick<StoredResource, "value">[], format: ExportFormat): string {
  const values = resources.map(({ value }) => value);
  return format === "json" ? `${toJson(values, 4)}\n` : toYamlDocuments(values);
}

/** Takes the `read` verb, where seeing the rest may take only `readnosecrets`. */
export async function revealSecrets(
  { store, actor }: Context,
  resources: readonly StoredResource[],
): Promise<StoredResource[]> {
  const revealed = [];
  for (const stored of resources) {
    const { kind, value } = stored;
    const handler = kindHandler(kind);
    requirePermission(actor, "read", kind, { resource: value });
    if (handler.secretVerb && handler.secretFields?.(value).length)
      requirePermission(actor, handler.secretVerb, kind, { resource: value });
    revealed.push({ ...stored, value: await withSecrets(store, handler, stored) });
  }
  return revealed;
}
