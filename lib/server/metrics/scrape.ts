import type { Store } from "@/lib/server/store/store";
import { readMetrics as readSummaryMetrics } from "@/lib/server/summaries/metrics";
import { processMetrics } from "./instruments";
import { storedMetrics } from "./stored";

/** Every metric, in Prometheus's text format. */
export async function scrape(store: Store): Promise<{ contentType: string; text: string }> {
  const { contentType, text } = await readSummaryMetrics(store);
  const others = [await storedMetrics(store), processMetrics()].map((registry) => registry.metrics());
  return { contentType, text: [text, ...(await Promise.all(others))].join("\n") };
}
