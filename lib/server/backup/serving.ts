/**
 * Some rows say how the servers were started: with a cluster, or with retention. A server writes them only as it
 * starts, so a restore keeps the store's own. Otherwise a running one would stop sending locks to its cluster.
 */
import { decodeJson } from "@/lib/common/json";
import { PULL } from "@/lib/server/cluster/confirmation";
import { loadLink } from "@/lib/server/cluster/link";
import { enqueueJob } from "@/lib/server/jobs/job";
import { RETENTION_JOBS } from "@/lib/server/retention/period";
import type { Batch, TableRow } from "@/lib/server/store/copy/table";
import type { Reader, Transaction } from "@/lib/server/store/store";

const STANDING_JOBS: string[] = [PULL.type, ...Object.values(RETENTION_JOBS)];

export interface Serving {
  linked: boolean;
  jobs: { type: string; key: string; input: string; runAt: Date | null }[];
}

export async function servingState(reader: Reader): Promise<Serving> {
  const jobs = await reader.db.job.findMany({ where: { type: { in: STANDING_JOBS } } });
  return { linked: (await loadLink(reader)) !== undefined, jobs };
}

/** The link changes with the tables, as a lock that has waited for the restore is stored right after it. */
export async function* withServingState(batches: AsyncIterable<Batch>, { linked }: Serving): AsyncGenerator<Batch> {
  let link: TableRow | undefined = linked ? { id: 1 } : undefined;
  for await (const { table, rows } of batches) {
    if (table === "ClusterLink") link = rows[0];
    else yield { table, rows: table === "Job" ? rows.filter(({ type }) => !STANDING_JOBS.includes(`${type}`)) : rows };
  }
  if (link) yield { table: "ClusterLink", rows: [{ ...link, active: linked }] };
}

export async function resumeJobs(tx: Transaction, { jobs }: Serving): Promise<void> {
  for (const { type, key, input, runAt } of jobs) {
    if (runAt) await enqueueJob(tx, { type, key, input: decodeJson(input), runAt });
  }
}
