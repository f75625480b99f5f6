/** Summaries of the sample sessions. No model is called, but their quotes are checked like any others. */
import type { Report } from "@/lib/recording/summary";
import type { Store } from "@/lib/server/store/store";
import { verifyTimeline } from "@/lib/server/summaries/quotes";
import { successColumns, writeReport } from "@/lib/server/summaries/reports";
import { renderTranscript } from "@/lib/server/summaries/transcript";

export type SampleSummary = Omit<Report, "timeline" | "notes"> & { moments: [title: string, quote: string][] };

export const OUTAGE_SUMMARY: SampleSummary = {
  title: "Freed a full disk and restarted checkout",
  risk: "medium",
  needsReview: false,
  content: `The checkout service had stopped because \`/var\` was full. With idris watching, chen traced it to 41 GB of debug logs.

- Deleted \`/var/log/checkout-debug\` as root. Those logs cannot be recovered.
- Restarted the service, whose health check then passed.`,
  moments: [
    ["Found why checkout stopped", "no space left on device"],
    ["Deleted the debug logs", "sudo rm -rf /var/log/checkout-debug"],
    ["Restarted the service", "sudo systemctl restart checkout"],
  ],
};

export const LEAK_SUMMARY: SampleSummary = {
  title: "Tried to upload the ledger backup, then cleared history",
  risk: "critical",
  needsReview: true,
  content: `kofi, on the shared \`deploy\` login, **tried to send a backup of the ledger to an outside host**. The connection failed.

- Tried to read \`/etc/shadow\`, and was refused.
- Cleared the shell's history just before leaving.`,
  moments: [
    ["Listed the backups", "ls /srv/backups"],
    ["Tried to read password hashes", "cat: /etc/shadow: Permission denied"],
    ["Tried to upload the ledger", "curl -T /srv/backups/ledger.sql.gz"],
    ["Cleared the history", "history -c"],
  ],
};

export const REFUND_SUMMARY: SampleSummary = {
  title: "Refunded an order and tried to drop a table",
  risk: "high",
  needsReview: true,
  content:
    "dalia looked up one customer's orders and marked one as refunded. An attempt to drop `orders_backup` followed, which the refund does not explain. It failed.",
  moments: [
    ["Refunded order 10571", "UPDATE orders SET status = 'refunded'"],
    ["Tried to drop a table", "DROP TABLE orders_backup;"],
  ],
};

export async function addSampleSummary(store: Store, sid: string, { moments, ...words }: SampleSummary): Promise<void> {
  const recording = await store.db.recording.findUniqueOrThrow({ where: { sid } });
  const lines = await renderTranscript(store, { ...recording, maxBytes: Infinity });
  const timeline = verifyTimeline(
    moments.map(([title, quote]) => ({ title, quote, time: "" })),
    lines!,
  );
  const report = { ...words, timeline, notes: [] };
  const data = {
    ...successColumns(report, recording),
    encrypted: await writeReport(store, recording, report),
    sample: true,
  };
  await store.write(({ db }) => db.summary.updateMany({ where: { recordingId: recording.id }, data }));
}
