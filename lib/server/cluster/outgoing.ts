/** What is sent when a resource is applied, and what of it arrived. */
import { formatPath, quote, type FieldPath } from "@/lib/resources/diagnostic";
import { editValue, valueAt } from "@/lib/resources/edits";
import { isRecord } from "@/lib/resources/value";
import { ServiceError } from "@/lib/server/errors";
import { kindHandler } from "@/lib/server/resources/registry";
import { withSecrets } from "@/lib/server/resources/secret-fields";
import type { ResourceDocument } from "@/lib/server/resources/stored";
import type { Store } from "@/lib/server/store/store";
import { readRemote } from "./remote";
import type { Tctl } from "./tctl";

/** With its secrets: Gatehouse's, or else those that the cluster has. One that neither can give stops it. */
export async function withEverySecret(store: Store, tctl: Tctl, local: ResourceDocument): Promise<ResourceDocument> {
  const { kind, name } = local;
  const { secretFields } = kindHandler(kind);
  // A model's key, which no reader is ever shown, does go to the cluster.
  let value = await withSecrets(store, { secretFields }, local);
  const blanks = (secretFields?.(value) ?? []).filter((path) => !valueAt(value, path));
  const remote =
    kind === "oidc" && blanks.length > 0 ? await readRemote(tctl, kind, name, ["--with-secrets"]) : undefined;
  // Otherwise whoever may edit a connector could have its secret sent to a provider of their own.
  const sameIssuer = valueAt(remote?.value, ["spec", "issuer_url"]) === valueAt(value, ["spec", "issuer_url"]);
  for (const path of blanks) {
    const secret = sameIssuer && valueAt(remote?.value, path);
    if (!secret)
      throw new ServiceError(
        "refused",
        `${formatPath(path)} of ${kind} ${quote(name)} is blank; enter it in Gatehouse first`,
      );
    value = editValue(value, [{ op: "set", path, value: secret as string }]);
  }
  return { kind, name, value };
}

/** A cluster leaves out a `false` that is the default. For these it is not, so there its absence means more access. */
const ON_UNLESS_SET = [
  "ssh_file_copy",
  "desktop_clipboard",
  "desktop_directory_sharing",
  "port_forwarding",
  "desktop",
  "enabled",
];

/** The fields that say something in `sent`, and are absent from `kept`. */
export function droppedFields(sent: unknown, kept: unknown, path: FieldPath): string[] {
  if (isRecord(sent) || Array.isArray(sent)) {
    if (Array.isArray(sent) && sent.length > 0 && kept === undefined) return [formatPath(path)];
    // A list of one may come back as that one.
    if (Array.isArray(sent) && !sent.some(isRecord)) return [];
    return Object.entries(sent).flatMap(([key, value]) => {
      const step = Array.isArray(sent) ? Number(key) : key;
      return droppedFields(value, valueAt(kept, [step]), [...path, step]);
    });
  }
  const matters = Boolean(sent) || (sent === false && ON_UNLESS_SET.includes(String(path.at(-1))));
  return matters && kept === undefined ? [formatPath(path)] : [];
}
