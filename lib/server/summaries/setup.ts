/** What the settings pages show and save. */
import { editValue, valueAt, type Edit } from "@/lib/resources/edits";
import {
  parseInferenceModel,
  parseInferencePolicy,
  type InferenceModel,
  type InferencePolicy,
} from "@/lib/resources/inference";
import { editYaml } from "@/lib/resources/yaml-edit";
import { requireMightBeAllowed } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import { requireMightWrite } from "@/lib/server/resources/plan";
import { allResources, getResource, listableKinds } from "@/lib/server/resources/queries";
import { saveResource } from "@/lib/server/resources/save";
import type { StoredResource } from "@/lib/server/resources/stored";
import { filterFault, inMatchingOrder } from "./policies";
import { utcDay } from "./usage";

const USAGE_DAYS = 30;

export type ModelRow = InferenceModel & { revision: string; tokensToday: number; tokensLately: number };
export type PolicyRow = InferencePolicy & { revision: string; fault?: string };
export type SecretRow = Pick<StoredResource, "name" | "revision" | "updatedAt" | "updatedBy">;

/** A list is absent where the actor may not see it. */
export interface Setup {
  policies: PolicyRow[];
  models?: ModelRow[];
  secrets?: SecretRow[];
}

export async function loadSetup(context: Context): Promise<Setup> {
  requireMightBeAllowed(context.actor, "list", "inference_policy");
  const listable = listableKinds(context.actor);
  const list = async (kind: string): Promise<StoredResource[] | undefined> =>
    listable.includes(kind) ? allResources(context, kind) : undefined;
  const usage = await context.store.db.modelUsage.findMany({ where: { day: { gt: utcDay(USAGE_DAYS) } } });
  const tokensSince = (name: string, since: string): number =>
    usage.reduce((sum, { model, day, tokens }) => (model === name && day >= since ? sum + tokens : sum), 0);
  return {
    policies: inMatchingOrder(await allResources(context, "inference_policy")).map(({ value, revision }) => {
      const policy = parseInferencePolicy(value);
      return { ...policy, revision, fault: filterFault(policy.filter)?.message };
    }),
    models: (await list("inference_model"))?.map(({ name, value, revision }) => ({
      ...parseInferenceModel(value),
      revision,
      tokensToday: tokensSince(name, utcDay()),
      tokensLately: tokensSince(name, ""),
    })),
    secrets: (await list("inference_secret"))?.map(({ name, revision, updatedAt, updatedBy }) => ({
      name,
      revision,
      updatedAt,
      updatedBy,
    })),
  };
}

export interface FormSave {
  kind: "inference_model" | "inference_secret" | "inference_policy";
  name: string;
  /** Null for a new one. */
  revision: string | null;
  /** An empty string removes the field. */
  fields: { path: string[]; value: string | number | string[] }[];
}

/** Changes only the form's fields, so that comments and all else stay. */
export async function saveForm(context: Context, { kind, name, revision, fields }: FormSave): Promise<void> {
  requireMightWrite(context.actor, kind);
  const held = revision === null ? undefined : await getResource(context, kind, name);
  const before = held?.value ?? { kind, version: "v1", metadata: { name }, spec: {} };
  const edits = fields.flatMap(({ path, value }): Edit[] => {
    if (String(valueAt(before, path) ?? "") === String(value)) return [];
    return [value === "" ? { op: "remove", path } : { op: "set", path, value }];
  });
  const text = held?.source === undefined ? undefined : editYaml(held.source, edits);
  await saveResource(context, { kind, name, value: editValue(before, edits), text }, { revision });
}
