import { isDeepStrictEqual } from "node:util";
import { HOUR_MS } from "@/lib/common/time";
import { parseLock, type Lock } from "@/lib/resources/lock";
import type { Context } from "@/lib/server/context";
import { importResources } from "@/lib/server/resources/import";
import { deleteResource } from "@/lib/server/resources/save";
import { loadNamed } from "@/lib/server/resources/stored";

const AUTHOR = "amara";

/** Age and length are in hours. None is on a preset role, which whoever tries the sample may hold. */
const SAMPLES: [name: string, target: Lock["spec"]["target"], message: string, age: number, hours?: number][] = [
  ["sample-lost-laptop", { user: "goran" }, "Laptop reported stolen. Call the security desk.", 2, 24],
  ["sample-change-freeze", { login: "deploy" }, "Change freeze until the release is out.", 20, 72],
  ["sample-lost-key", { mfa_device: "d6c06a18-e147-4232-9dfe-6f83a28d5850" }, "Lost security key.", 120],
  ["sample-contract-review", { role: "contractor" }, "Contractor access is paused for the review.", 200, 48],
];

export function loadSampleLocks(context: Context): Promise<unknown> {
  const hoursFromNow = (hours: number): string => new Date(Date.now() + hours * HOUR_MS).toISOString();
  const documents = SAMPLES.map(([name, target, message, age, hours]) => {
    const expiry = hours !== undefined && { expires: hoursFromNow(hours - age) };
    const spec = { target, message, ...expiry, created_at: hoursFromNow(-age), created_by: AUTHOR };
    return { kind: "lock", name, value: { kind: "lock", version: "v2", metadata: { name }, spec } };
  });
  return importResources(context, documents, { overwrite: false });
}

/** One that now targets something else is the user's. Of one that is gone, the name has to tell. */
export function isSampleLock(name: string, value: unknown): boolean {
  const target = SAMPLES.find(([sample]) => sample === name)?.[1];
  return target !== undefined && (value === undefined || isDeepStrictEqual(parseLock(value).spec.target, target));
}

export async function removeSampleLocks(context: Context): Promise<void> {
  const held = await loadNamed(
    context.store,
    "lock",
    SAMPLES.map(([name]) => name),
  );
  for (const { name, value } of held.values())
    if (isSampleLock(name, value)) await deleteResource(context, "lock", name);
}
