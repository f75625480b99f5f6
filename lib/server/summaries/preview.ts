import { SUMMARIZED_KINDS, type InferencePolicy } from "@/lib/resources/inference";
import { alwaysAllowed, mightBeAllowed } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import { listRecordings } from "@/lib/server/recordings/list";
import type { Recording } from "@/lib/server/recordings/stored";
import { requireMightWrite } from "@/lib/server/resources/plan";
import { filterFault, inMatchingOrder, loadPolicies, matchPolicy } from "./policies";

const RECORDINGS_TRIED = 900;
const ROWS_SHOWN = 50;

export interface PreviewRow extends Pick<Recording, "sid" | "kind" | "user" | "target" | "startedAt"> {
  /** The earlier policy that takes it, or whose filter fails on it. */
  takenBy?: string;
}

export interface PolicyPreview {
  fault?: string;
  /** How many of the newest recordings were tried. */
  tried: number;
  matched: number;
  takenEarlier: number;
  rows: PreviewRow[];
}

/** What a draft would do with the recordings that the actor may list, in the place that its name gives it. */
export async function previewPolicy(context: Context, draft: Omit<InferencePolicy, "model">): Promise<PolicyPreview> {
  const { store, actor } = context;
  requireMightWrite(actor, "inference_policy");
  const fault = filterFault(draft.filter)?.message;
  if (fault || !mightBeAllowed(actor, "list", "session"))
    return { fault, tried: 0, matched: 0, takenEarlier: 0, rows: [] };

  const policy = { ...draft, model: "" };
  const others = (await loadPolicies(store)).filter(({ name }) => name !== draft.name);
  const ordered = inMatchingOrder([policy, ...others]);
  const earlier = ordered.slice(0, ordered.indexOf(policy));
  const seesNames = alwaysAllowed(actor, "list", "inference_policy");
  const { items } = await listRecordings(
    context,
    { kind: [...SUMMARIZED_KINDS] },
    { offset: 0, limit: RECORDINGS_TRIED },
  );
  const rows = items.flatMap(({ sid, kind, user, target, startedAt, session }): PreviewRow[] => {
    if (!matchPolicy([policy], kind, session).policy) return [];
    const first = matchPolicy(earlier, kind, session);
    const taker = first.policy ? first.policy.name : first.stoppedBy;
    return [{ sid, kind, user, target, startedAt, takenBy: taker && (seesNames ? taker : "an earlier policy") }];
  });
  const takenEarlier = rows.filter(({ takenBy }) => takenBy).length;
  return { tried: items.length, matched: rows.length - takenEarlier, takenEarlier, rows: rows.slice(0, ROWS_SHOWN) };
}
