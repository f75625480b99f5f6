import { z } from "zod";
import { parseWebUrl } from "@/lib/common/urls";
import { header } from "./metadata";
import { complain, integer, secret, strings, struct } from "./schema";
import { parseWith } from "./validate";
import { fieldOf } from "./value";

export const DEFAULT_BASE_URL = "https://api.openai.com/v1";
export const DEFAULT_MAX_SESSION_BYTES = 200_000;
export const SUMMARIZED_KINDS = ["ssh", "k8s", "db"] as const;

/** Gatehouse's own settings are labels, so that the same file still loads into a cluster. */
export const PARTS_LABEL = "gatehouse/summarize-in-parts";
export const BUDGET_LABEL = "gatehouse/daily-token-budget";

const required = z.string().refine(Boolean, "is required");

const versioned = {
  version: z.string().superRefine((version, context) => {
    if (version !== "v1") complain(context, [], `is wrong: unsupported version ${version}, supported: v1`);
  }),
  sub_kind: z
    .string()
    .refine((kind) => kind === "", "is set, but subkind must be empty")
    .optional(),
};

function requiredSpec<Schema extends z.ZodType>(schema: Schema): z.ZodPreprocess<Schema> {
  return z.preprocess((input, context) => {
    if (input === undefined) complain(context, [], "is required");
    return input;
  }, schema);
}

const baseUrl = z.string().superRefine((text, context) => {
  const url = parseWebUrl(text);
  if (text === "") return;
  if (!url) complain(context, [], "must start with http:// or https://");
  else if (url.username || url.password || url.search || url.hash)
    complain(context, [], "may hold no password, query or fragment", "put the key in an inference_secret");
});

const modelSpec = struct(
  {
    openai: struct({
      openai_model_id: required,
      api_key_secret_ref: z.string().optional(),
      base_url: baseUrl.optional(),
      temperature: z.number().optional(),
    }).optional(),
    bedrock: struct({
      bedrock_model_id: required,
      region: required,
      temperature: z.number().optional(),
      integration: z.string().optional(),
    }).optional(),
    max_session_length_bytes: z
      .preprocess((input) => (typeof input === "string" && /^-?\d+$/.test(input) ? Number(input) : input), integer)
      .optional(),
  },
  ({ openai, bedrock }, context) => {
    if (openai && bedrock) complain(context, ["bedrock"], "cannot be used with openai", "keep one");
    if (!openai && !bedrock)
      complain(context, [], "is wrong: missing or unsupported inference provider in spec, supported: openai, bedrock");
  },
);

export const inferenceModelSchema = struct(
  { ...header("inference_model"), ...versioned, spec: requiredSpec(modelSpec) },
  ({ metadata }, context) => {
    if (fieldOf(metadata, "name") === "teleport-cloud-default") complain(context, ["metadata", "name"], "is reserved");
    const checkLabel = (label: string, pattern: RegExp, message: string): void => {
      const value = fieldOf(fieldOf(metadata, "labels"), label);
      if (typeof value === "string" && !pattern.test(value)) complain(context, ["metadata", "labels", label], message);
    };
    checkLabel(PARTS_LABEL, /^(true|false)$/, 'must be "true" or "false"');
    checkLabel(BUDGET_LABEL, /^[1-9]\d{0,14}$/, "must be a number of tokens above 0, in digits");
  },
);

/** A blank value keeps the stored one, so the write path, which knows whether there is one, asks for it. */
export const inferenceSecretSchema = struct({
  ...header("inference_secret"),
  ...versioned,
  spec: requiredSpec(struct({ value: secret.optional() })),
});

const policySpec = struct(
  { kinds: strings.prefault([]), model: required, filter: z.string().optional() },
  ({ kinds = [] }, context) => {
    if (!Array.isArray(kinds)) return;
    if (kinds.length === 0) complain(context, ["kinds"], "are required");
    for (const [index, kind] of kinds.entries()) {
      // The newest Teleport has desktop policies. They are kept, and match nothing here.
      if ([...SUMMARIZED_KINDS, "desktop"].includes(kind)) continue;
      complain(context, ["kinds", index], `is wrong: unsupported kind in spec.kinds: ${kind}, supported: ssh, k8s, db`);
    }
  },
);

export const inferencePolicySchema = struct({
  ...header("inference_policy"),
  ...versioned,
  spec: requiredSpec(policySpec),
});

/** A model with its defaults filled in. */
export interface InferenceModel {
  name: string;
  /** The provider's name for it. */
  id: string;
  /** Absent for Bedrock, which is not run here. */
  openai?: { baseUrl: string; secretName: string; temperature?: number };
  maxSessionBytes: number;
  inParts: boolean;
  dailyBudget?: number;
}

export function parseInferenceModel(value: unknown): InferenceModel {
  const { metadata, spec } = parseWith(inferenceModelSchema, value);
  const { openai, bedrock, max_session_length_bytes: maxBytes = 0 } = spec;
  return {
    name: metadata.name,
    id: openai?.openai_model_id ?? bedrock!.bedrock_model_id,
    openai: openai && {
      baseUrl: new URL(openai.base_url || DEFAULT_BASE_URL).href.replace(/\/+$/, ""),
      secretName: openai.api_key_secret_ref ?? "",
      temperature: (openai.temperature ?? 0) > 0 ? openai.temperature : undefined,
    },
    maxSessionBytes: maxBytes > 0 ? maxBytes : DEFAULT_MAX_SESSION_BYTES,
    inParts: metadata.labels?.[PARTS_LABEL] === "true",
    dailyBudget: Number(metadata.labels?.[BUDGET_LABEL]) || undefined,
  };
}

export interface InferencePolicy {
  name: string;
  kinds: string[];
  model: string;
  filter: string;
}

export function parseInferencePolicy(value: unknown): InferencePolicy {
  const { metadata, spec } = parseWith(inferencePolicySchema, value);
  return { name: metadata.name, kinds: spec.kinds, model: spec.model, filter: spec.filter ?? "" };
}
