import { InvalidResourceError, quote, type Diagnostic } from "@/lib/resources/diagnostic";
import { DEFAULT_BASE_URL, parseInferenceModel, parseInferencePolicy } from "@/lib/resources/inference";
import { EVENTS } from "@/lib/server/audit/event-types";
import { alwaysAllowed, can } from "@/lib/server/auth/permissions";
import { ServiceError } from "@/lib/server/errors";
import type { KindHandler } from "@/lib/server/resources/kind";
import { loadAll, loadOne, type ResourceDocument } from "@/lib/server/resources/stored";
import { filterFault } from "./policies";
import { wakeJobsOverBudget } from "./usage";

function invalid({ kind, name }: ResourceDocument, field: string, message: string): InvalidResourceError {
  const diagnostic: Diagnostic = {
    severity: "error",
    code: "invalid-value",
    message: `${kind} ${quote(name)}: spec.${field} ${message}`,
    path: ["spec", field],
  };
  return new InvalidResourceError([diagnostic]);
}

const MODEL_KIND: KindHandler = {
  kind: "inference_model",
  aliases: ["inference_models"],
  events: { created: EVENTS.modelCreated, updated: EVENTS.modelUpdated, deleted: EVENTS.modelDeleted },

  // Whoever chooses where a key is sent can read it there.
  async check(reader, actor, changes) {
    const inUse = (await loadAll(reader, "inference_model")).flatMap(
      ({ value }) => parseInferenceModel(value).openai ?? [],
    );
    for (const { after } of changes) {
      const { secretName, baseUrl } = (after && parseInferenceModel(after.value).openai) ?? {};
      if (!secretName || !baseUrl) continue;
      const known = inUse.filter((other) => other.secretName === secretName).map((other) => other.baseUrl);
      if ((known.length > 0 ? known : [DEFAULT_BASE_URL]).includes(baseUrl)) continue;
      const secret = await loadOne(reader, "inference_secret", secretName);
      const allowed = secret
        ? can(actor, "update", "inference_secret", { resource: secret.value })
        : alwaysAllowed(actor, "update", "inference_secret");
      if (allowed) continue;
      throw new ServiceError(
        "forbidden",
        `access denied: sending the inference_secret ${quote(secretName)} to another base_url takes the right to update it`,
      );
    }
  },
  applied: wakeJobsOverBudget,
};

const SECRET_KIND: KindHandler = {
  kind: "inference_secret",
  aliases: ["inference_secrets"],
  events: { created: EVENTS.modelKeyCreated, updated: EVENTS.modelKeyUpdated, deleted: EVENTS.modelKeyDeleted },
  secretFields: () => [["spec", "value"]],
  writeOnly: true,

  async check(_reader, _actor, changes) {
    for (const { action, after } of changes)
      if (action === "created" && !after.secrets?.size) throw invalid(after, "value", "is required");
  },
};

const POLICY_KIND: KindHandler = {
  kind: "inference_policy",
  aliases: ["inference_policies"],
  events: {
    created: EVENTS.inferencePolicyCreated,
    updated: EVENTS.inferencePolicyUpdated,
    deleted: EVENTS.inferencePolicyDeleted,
  },

  async check(_reader, _actor, changes) {
    for (const { after } of changes) {
      const fault = after && filterFault(parseInferencePolicy(after.value).filter);
      if (fault && !fault.savable) throw invalid(after, "filter", `has to be a valid predicate: ${fault.message}`);
    }
  },
};

export const INFERENCE_KINDS = [MODEL_KIND, SECRET_KIND, POLICY_KIND];
