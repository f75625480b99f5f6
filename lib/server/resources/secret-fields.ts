/** The secret fields of a resource go to the vault. Its row, text and history hold an empty string in their place. */
import { formatPath, type FieldPath } from "@/lib/resources/diagnostic";
import { EditError, editValue, valueAt, type Edit } from "@/lib/resources/edits";
import { editYaml } from "@/lib/resources/yaml-edit";
import { isServiceError } from "@/lib/server/errors";
import { deleteSecrets, readSecret, secretNames, writeSecret } from "@/lib/server/secrets/vault";
import type { Reader, Store, Transaction } from "@/lib/server/store/store";
import type { Change, KindHandler } from "./kind";
import type { ResourceDocument } from "./stored";

type Named = Pick<ResourceDocument, "kind" | "name">;

function ownerOf({ kind, name }: Named): string {
  return `${kind}/${name}`;
}

/** The author's text, unless something secret could be left in it: under an anchor, a repeated key or a comment. */
function blankedText(text: string, edits: Edit[], paths: FieldPath[], secrets: string[]): string | undefined {
  try {
    const blanked = edits.length > 0 ? editYaml(text, edits) : text;
    const filledIn = new RegExp(`\\b(${paths.map((path) => path.at(-1)).join("|")})["']?\\s*:\\s*(?!""|'')\\S`, "i");
    return filledIn.test(blanked) || secrets.some((secret) => blanked.includes(secret)) ? undefined : blanked;
  } catch (error) {
    if (!(error instanceof EditError)) throw error;
  }
}

export function separateSecrets({ secretFields }: KindHandler, document: ResourceDocument): ResourceDocument {
  if (!secretFields) return document;
  const { kind, name, value, text } = document;
  const paths = secretFields(value);
  const given = paths.filter((path) => valueAt(value, path));
  const secrets = new Map(given.map((path) => [formatPath(path), valueAt(value, path) as string]));
  const edits = given.map((path): Edit => ({ op: "set", path, value: "" }));
  const blanked = text === undefined ? undefined : blankedText(text, edits, paths, [...secrets.values()]);
  return { kind, name, value: editValue(value, edits), text: blanked, secrets };
}

/** One that can no longer be decrypted counts as different, so that entering it again mends it. */
export async function bringsNewSecrets(from: Store | Transaction, document: ResourceDocument): Promise<boolean> {
  for (const [name, secret] of document.secrets ?? []) {
    const held = await readSecret(from, { owner: ownerOf(document), name }).catch((error: unknown) => {
      if (!isServiceError(error, "unavailable")) throw error;
    });
    if (held !== secret) return true;
  }
  return false;
}

/** A blank field keeps its secret. One goes only with the resource, or with the part of it that has the field. */
export async function storeSecrets(tx: Transaction, handler: KindHandler, changes: readonly Change[]): Promise<void> {
  if (!handler.secretFields) return;
  for (const { before, after } of changes) {
    const owner = ownerOf(after ?? before!);
    await deleteSecrets(tx, owner, after && handler.secretFields(after.value).map(formatPath));
    for (const [name, secret] of after?.secrets ?? []) await writeSecret(tx, { owner, name }, secret);
  }
}

/** The fields, such as `spec.client_secret`, that have a stored secret. */
export function heldSecretFields(reader: Reader, resource: Named): Promise<string[]> {
  return secretNames(reader, ownerOf(resource));
}

/** The value with the stored secrets in its blank fields. It checks no permission. */
export async function withSecrets(
  from: Store | Transaction,
  { secretFields, writeOnly }: Pick<KindHandler, "secretFields" | "writeOnly">,
  resource: Pick<ResourceDocument, "kind" | "name" | "value">,
): Promise<ResourceDocument["value"]> {
  if (writeOnly) return resource.value;
  const edits: Edit[] = [];
  for (const path of secretFields?.(resource.value) ?? []) {
    if (valueAt(resource.value, path)) continue;
    const value = await readSecret(from, { owner: ownerOf(resource), name: formatPath(path) });
    if (value !== undefined) edits.push({ op: "set", path, value });
  }
  return editValue(resource.value, edits);
}
