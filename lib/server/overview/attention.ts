/** What the overview asks someone to look at. Each part is empty for those who may not see its page. */
import { DAY_MS } from "@/lib/common/time";
import type { Headline } from "@/lib/recording/summary";
import { can, mightBeAllowed } from "@/lib/server/auth/permissions";
import { listDrift, type Difference } from "@/lib/server/cluster/differences";
import { loadParts } from "@/lib/server/cluster/health";
import type { Context } from "@/lib/server/context";
import { listForwarders, type ForwarderStatus } from "@/lib/server/forwarders/status";
import { listLocks, type LockEntry } from "@/lib/server/locks/list";
import { recordingFilterSchema } from "@/lib/server/recordings/filter";
import { listRecordings } from "@/lib/server/recordings/list";
import type { Recording } from "@/lib/server/recordings/stored";
import { visibleResources } from "@/lib/server/resources/queries";
import { glancesAt } from "@/lib/server/summaries/read";
import { loadWorkbench, type Workbench } from "@/lib/server/workbench/load";

/** As the recordings page spells its filter. */
export const RISKY = { risk: ["high", "critical"], from: "7d" };
const MOST_SESSIONS = 50;
const LAGGING_MS = 5 * 60_000;
/** A forwarder that has been away for longer has been retired. */
const RETIRED_MS = 7 * DAY_MS;

export interface Attention {
  locks: LockEntry[];
  drift: Difference[];
  failingParts: string[];
  /** The newest. */
  riskySessions: { items: { recording: Recording; headline?: Headline }[]; more: boolean };
  forwarders: ForwarderStatus[];
  /** For the browser to prove. Absent if there is no policy. */
  workbench?: Workbench;
}

function mightRead({ actor }: Context, kind: string): boolean {
  return ["list", "read"].every((verb) => mightBeAllowed(actor, verb, kind));
}

async function riskySessions(context: Context): Promise<Attention["riskySessions"]> {
  if (!mightRead(context, "session")) return { items: [], more: false };
  const { items, more } = await listRecordings(context, recordingFilterSchema.parse(RISKY), {
    offset: 0,
    limit: MOST_SESSIONS,
  });
  const glances = await glancesAt(context, items);
  return { items: items.map((recording) => ({ recording, headline: glances.get(recording.sid)?.headline })), more };
}

function isLagging({ state, lagMs = 0, reportedAt }: ForwarderStatus): boolean {
  if (Date.now() - reportedAt.getTime() > RETIRED_MS) return false;
  return state === "failing" || state === "silent" || lagMs > LAGGING_MS;
}

export async function loadAttention(context: Context): Promise<Attention> {
  const { store, actor } = context;
  const seesCluster = mightBeAllowed(actor, "list", "role");
  const parts = seesCluster ? await loadParts(store) : [];
  const hasPolicies =
    mightRead(context, "role") && (await visibleResources(context, ["role_policy"])).role_policy.length > 0;
  return {
    locks: mightRead(context, "lock") ? (await listLocks(context)).inForce : [],
    drift: seesCluster ? await listDrift(context) : [],
    failingParts: parts.filter(({ failing }) => failing).map(({ name }) => name),
    riskySessions: await riskySessions(context),
    forwarders: can(actor, "list", "event") ? (await listForwarders(context)).filter(isLagging) : [],
    workbench: hasPolicies ? await loadWorkbench(context) : undefined,
  };
}
