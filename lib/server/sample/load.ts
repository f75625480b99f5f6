import { isDeepStrictEqual } from "node:util";
import { groupBy } from "@/lib/common/lists";
import { requirePermission } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { memoized } from "@/lib/server/memoized";
import { mayRead } from "@/lib/server/resources/access";
import { applyChanges } from "@/lib/server/resources/apply";
import { importResources, requireMightImport } from "@/lib/server/resources/import";
import { mirrored, type MirroredKind } from "@/lib/server/resources/mirror";
import { holdsOnlyPresets } from "@/lib/server/resources/queries";
import { loadNamed, type StoredResource } from "@/lib/server/resources/stored";
import type { Reader } from "@/lib/server/store/store";
import { loadSampleActivity } from "./activity";
import { sampleCompany } from "./company";
import { loadSampleLocks, removeSampleLocks } from "./locks";
import { loadSampleRecordings, removeSampleRecordings } from "./recordings";
import { SAMPLE_COMPARISONS, type SampleComparison } from "./roles";
import { removeSampleSignOn } from "./sign-on-resources";

interface SamplePart {
  load(context: Context): Promise<unknown>;
  /** Absent for what cannot be taken back, such as audit events. */
  remove?(context: Context): Promise<unknown>;
}

/** By kind, and then by name. */
const companyValues = memoized(() => {
  const kinds = [...groupBy(sampleCompany(), ({ kind }) => kind)];
  return new Map(kinds.map(([kind, all]) => [kind, new Map(all.map(({ name, value }) => [name, value]))]));
});

/** Whether it is the company's, and still as it was loaded. One that was edited or replaced is the user's. */
function isUntouched({ kind, name, value }: StoredResource): boolean {
  return isDeepStrictEqual(value, companyValues().get(kind)?.get(name));
}

const untouchedIn = memoized((entries: MirroredKind) => entries.map(({ stored }) => stored).filter(isUntouched));

async function untouchedResources(reader: Reader): Promise<StoredResource[]> {
  const held: StoredResource[] = [];
  for (const [kind, values] of companyValues())
    held.push(...(await loadNamed(reader, kind, [...values.keys()])).values());
  return held.filter(isUntouched);
}

const COMPANY: SamplePart = {
  load: (context) => importResources(context, sampleCompany(), { overwrite: false }),
  remove: ({ store, actor }) =>
    store.write(async (tx) => {
      const untouched = await untouchedResources(tx);
      for (const { kind, value } of untouched) requirePermission(actor, "delete", kind, { resource: value });
      // Roles go last, as one that a user holds cannot be deleted.
      for (const group of [...groupBy(untouched, ({ kind }) => kind).values()].reverse()) {
        await applyChanges(
          tx,
          actor,
          group.map((before) => ({ action: "deleted", before })),
        );
      }
    }),
};

const LOCKS: SamplePart = { load: loadSampleLocks, remove: removeSampleLocks };

/** Loaded in this order, and removed in the reverse. */
const PARTS: SamplePart[] = [
  LOCKS,
  COMPANY,
  { load: loadSampleActivity },
  { load: loadSampleRecordings, remove: removeSampleRecordings },
];

export async function loadSampleData(context: Context): Promise<void> {
  requireMightImport(context.actor);
  if (!(await holdsOnlyPresets(context))) {
    throw new ServiceError("refused", "sample data is for an empty console, and this one holds resources");
  }
  for (const part of PARTS) await part.load(context);
}

export async function removeSampleData(context: Context): Promise<void> {
  requireMightImport(context.actor);
  await removeSampleSignOn(context);
  for (const part of PARTS.toReversed()) await part.remove?.(context);
}

/** What the console holds of the sample, as far as the actor may see it. */
export async function sampleInUse({
  store,
  actor,
}: Context): Promise<{ resources: number; comparisons: SampleComparison[] }> {
  const kinds = await mirrored(store, [...companyValues().keys()]);
  const held = [...kinds.values()]
    .flatMap((entries) => untouchedIn(entries))
    .filter((stored) => mayRead(actor, stored));
  const holdsRole = (role: string): boolean => held.some(({ kind, name }) => kind === "role" && name === role);
  return {
    resources: held.length,
    comparisons: SAMPLE_COMPARISONS.filter(({ first, second }) => holdsRole(first) && holdsRole(second)),
  };
}
