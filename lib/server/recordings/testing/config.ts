import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pemOf, rsaKey } from "@/lib/recording/testing/keys";
import type { Context } from "@/lib/server/context";
import { saveRecordingSettings } from "@/lib/server/recordings/settings";

export function offerKeyFile(
  { store }: Context,
  label: string,
  content: string | Buffer = pemOf(rsaKey(label)),
): string {
  const folder = join(store.dataDir, "recording-keys");
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, `${label}.pem`), content);
  return join(folder, `${label}.pem`);
}

/** Turns encryption on with a key file, which is quicker than having the console make a key. */
export async function encryptToKeyFile(context: Context, label = "first"): Promise<string> {
  const path = offerKeyFile(context, label);
  await saveRecordingSettings(context, { encrypts: true, manualKeys: true, activeKeys: [{ type: "pem", label }] });
  return path;
}
