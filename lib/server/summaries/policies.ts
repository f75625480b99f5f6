import { LanguageError, LimitError, withinLimits } from "@/lib/language/errors";
import { evaluateBool, type Scope, type Traits } from "@/lib/language/evaluate";
import { parseInferenceFilter } from "@/lib/language/inference-filter";
import type { BoolTerm } from "@/lib/language/terms";
import { textOf } from "@/lib/recording/event";
import { quote } from "@/lib/resources/diagnostic";
import { parseInferencePolicy, SUMMARIZED_KINDS, type InferencePolicy } from "@/lib/resources/inference";
import { loadAll } from "@/lib/server/resources/stored";
import type { Reader } from "@/lib/server/store/store";

const MAX_POLICIES_NAMED = 10;

type EndEvent = Record<string, unknown>;

export interface FilterFault {
  message: string;
  /** Whether Teleport would save it all the same. */
  savable: boolean;
}

export function compileFilter(filter: string): BoolTerm | FilterFault {
  if (filter === "") return { op: "constant", value: true };
  const parsed = withinLimits(() => parseInferenceFilter(filter));
  if (parsed instanceof LanguageError || parsed instanceof LimitError)
    return { message: parsed.message, savable: false };
  if (parsed.value?.type === "bool") return parsed.value.term;
  return { message: `unsupported type: ${parsed.value?.type ?? "value"}; a filter must be a condition`, savable: true };
}

export function filterFault(filter: string): FilterFault | undefined {
  const compiled = compileFilter(filter);
  return "op" in compiled ? undefined : compiled;
}

function resourceOf(kind: string, end: EndEvent): object {
  const resource = (kind: string, name: unknown, labels: unknown, spec = {}): object => ({
    kind,
    metadata: { name, labels },
    spec,
  });
  if (kind === "k8s") return resource("kube_cluster", end.kubernetes_cluster, end.kubernetes_labels);
  if (kind === "db")
    return resource("db", end.db_service, end.db_labels, { protocol: end.db_protocol, uri: end.db_uri });
  return resource("node", end.server_id, end.server_labels, { hostname: end.server_hostname, addr: end.server_addr });
}

/** The user and the resource are rebuilt from the end event, as they may have changed or gone since. */
function scopeOf(kind: string, session: EndEvent): Scope {
  return {
    user: { name: textOf(session, "user"), traits: session.user_traits as Traits | undefined },
    fields: { session, resource: resourceOf(kind, session), user: { spec: { roles: session.user_roles } } },
  };
}

/** By bytes, as Teleport stores them: `B` before `a`, and `p10` before `p2`. */
export function inMatchingOrder<Named extends { name: string }>(policies: readonly Named[]): Named[] {
  return policies.toSorted((a, b) => Buffer.compare(Buffer.from(a.name), Buffer.from(b.name)));
}

export async function loadPolicies(reader: Reader): Promise<InferencePolicy[]> {
  return inMatchingOrder((await loadAll(reader, "inference_policy")).map(({ value }) => parseInferencePolicy(value)));
}

export function isSummarizedKind(kind: string): boolean {
  return (SUMMARIZED_KINDS as readonly string[]).includes(kind);
}

export type Match = { policy: InferencePolicy } | { policy?: undefined; reason: string; stoppedBy?: string };

/** The first of the policies, which are in matching order, that takes the session. */
export function matchPolicy(policies: readonly InferencePolicy[], kind: string, session: EndEvent): Match {
  if (!isSummarizedKind(kind)) return { reason: "only SSH, Kubernetes and database sessions are summarised" };
  if (policies.length === 0) return { reason: "there was no inference policy" };
  const scope = scopeOf(kind, session);
  const misses: string[] = [];
  for (const policy of policies) {
    const name = quote(policy.name);
    if (!policy.kinds.includes(kind)) {
      misses.push(`${name} is not for ${kind} sessions`);
      continue;
    }
    const filter = compileFilter(policy.filter);
    if (!("op" in filter))
      return {
        reason: `the filter of ${name} failed, which ends the matching: ${filter.message}`,
        stoppedBy: policy.name,
      };
    if (evaluateBool(filter, scope)) return { policy };
    misses.push(`the filter of ${name} is false`);
  }
  const rest = misses.splice(MAX_POLICIES_NAMED).length;
  return { reason: misses.join("; ") + (rest > 0 ? `; and ${rest} more` : "") };
}
