import { parseJson } from "@/lib/resources/json";
import type { ApiClient } from "./api-client";

export interface Imported {
  kind: string;
  name: string;
  status: "new" | "changed" | "unchanged";
}

function pathOf(kind: string, name?: string): string {
  return ["/resources", ...(name === undefined ? [kind] : [kind, name]).map(encodeURIComponent)].join("/");
}

/** One resource, or all of a kind, as they went in. */
export async function fetchResources(
  client: ApiClient,
  { kind, name }: { kind: string; name?: string },
  { withSecrets }: { withSecrets?: boolean } = {},
): Promise<Record<string, unknown>[]> {
  const query = { format: "json", revisions: false, with_secrets: withSecrets };
  const response = await client.request("GET", pathOf(kind, name), { query });
  return [parseJson(await response.text())].flat() as Record<string, unknown>[];
}

/** Stores all the resources of a YAML or JSON text, or none. */
export async function sendResources(
  client: ApiClient,
  text: string | Uint8Array,
  query: { force?: boolean },
): Promise<Imported[]> {
  const headers = { "Content-Type": "application/yaml" };
  const response = await client.request("POST", "/resources", { query, headers, body: text as BodyInit });
  return ((await response.json()) as { resources: Imported[] }).resources;
}

export async function removeResource(client: ApiClient, { kind, name }: { kind: string; name: string }): Promise<void> {
  await client.request("DELETE", pathOf(kind, name));
}
