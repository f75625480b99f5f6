import type { Command } from "commander";
import { formatTable, print } from "@/lib/cli/output";
import { onTarget } from "@/lib/cli/target";
import type { KeySummary } from "@/lib/server/recordings/settings";

export async function showKeys(command: Command): Promise<void> {
  const keys = await onTarget(command, {
    local: async (context) => (await import("@/lib/server/recordings/settings")).listRecordingKeys(context),
    remote: async (client) =>
      ((await (await client.request("GET", "/sessions/keys")).json()) as { items: KeySummary[] }).items,
  });
  const rows = keys.map(({ type, label, active, fingerprint, problem }) => [
    type === "automatic" ? type : `${type} ${label}`,
    active ? "active" : "rotated",
    fingerprint ?? `cannot be used: ${problem}`,
  ]);
  print(keys.length === 0 ? "There are no keys." : formatTable(["Key", "State", "Fingerprint"], rows));
}

export async function rotateKey(command: Command): Promise<void> {
  const fingerprint = await onTarget(command, {
    local: async (context) => (await import("@/lib/server/recordings/settings")).rotateRecordingKey(context),
    remote: async (client) =>
      ((await (await client.request("POST", "/sessions/keys")).json()) as { fingerprint: string }).fingerprint,
  });
  print(`New recordings are encrypted to the key ${fingerprint}.`);
}
