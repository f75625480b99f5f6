import { SAMPLE_CLUSTER } from "@/lib/audit/event";
import { DAY_MS } from "@/lib/common/time";
import { displayName, resourceLabels } from "@/lib/resources/labels";
import { fieldOf } from "@/lib/resources/value";
import { type SampleCast, sampleEvents } from "@/lib/server/audit/sample-events";
import { storeRecords } from "@/lib/server/audit/store-records";
import { queryOf } from "@/lib/server/audit/terms";
import { can } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import { findEvents } from "@/lib/server/store/audit-search";
import { sampleCompany } from "./company";

const DAYS = 7;
const EVENTS_PER_HOUR = 6;

function companyCast(): SampleCast {
  const company = sampleCompany();
  const ofKind = (wanted: string): typeof company => company.filter(({ kind }) => kind === wanted);
  return {
    users: ofKind("user").map(({ name }) => name),
    roles: ofKind("role").map(({ name }) => name),
    hosts: ofKind("node").map(({ name, value }) => ({
      id: name,
      hostname: displayName(value),
      addr: String(fieldOf(value.spec, "addr")),
      labels: Object.fromEntries(resourceLabels(value)),
    })),
  };
}

/** The sample company's last week. Events cannot be taken back, so they are added only once. */
export async function loadSampleActivity({ store, actor }: Context): Promise<void> {
  if (!can(actor, "create", "event")) return;
  const earlier = await findEvents(store, queryOf({ q: SAMPLE_CLUSTER }), { descending: true, limit: 1 });
  if (earlier.rows.length > 0) return;

  const now = Date.now();
  const records = [];
  for (const event of sampleEvents(companyCast(), now - DAYS * DAY_MS, EVENTS_PER_HOUR)) {
    if (Date.parse(event.time) > now) break;
    records.push({ line: records.length + 1, text: JSON.stringify(event) });
  }
  await storeRecords(store, records);
}
