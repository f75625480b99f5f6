/** A report lies beside its recording, encrypted to the same keys. Nothing here checks a permission. */
import { decodeJson } from "@/lib/common/json";
import { collect } from "@/lib/recording/byte-reader";
import type { Report } from "@/lib/recording/summary";
import { ServiceError } from "@/lib/server/errors";
import { openVault } from "@/lib/server/recordings/vault";
import { storable } from "@/lib/server/store/bulk";
import type { Row, Store } from "@/lib/server/store/store";

export const reportKey = (sid: string): string => `${sid}.report`;

/** Returns whether it was encrypted. */
export async function writeReport(
  store: Store,
  recording: Pick<Row.Recording, "sid" | "encrypted">,
  report: Report,
): Promise<boolean> {
  const { storage, cipher } = await openVault(store);
  const plain = Buffer.from(JSON.stringify(report));
  if (recording.encrypted && !cipher.encrypt)
    throw new ServiceError("unavailable", "there is no key to encrypt the summary to");
  await storage.put(reportKey(recording.sid), [recording.encrypted ? await cipher.encrypt!(plain) : plain]);
  return recording.encrypted;
}

export async function readReport(store: Store, sid: string, encrypted: boolean): Promise<Report> {
  const { storage, cipher } = await openVault(store);
  try {
    const bytes = await collect(storage.read(reportKey(sid)));
    if (encrypted && !cipher.decrypt) throw new Error("there is no key to decrypt it");
    return decodeJson(Buffer.from(encrypted ? await cipher.decrypt!(bytes) : bytes).toString()) as Report;
  } catch (cause) {
    throw new ServiceError("unavailable", `the summary cannot be read: ${(cause as Error).message}`, { cause });
  }
}

export async function deleteReport(store: Store, sid: string): Promise<void> {
  await (await openVault(store)).storage.delete(reportKey(sid));
}

/** The database is not encrypted, so it holds a report's words only where it holds the recording's too. */
export function searchColumns(report: Report | undefined): Pick<Row.Summary, "title" | "text"> {
  return report
    ? { title: storable(report.title), text: storable(`${report.title}\n${report.content}`) }
    : { title: null, text: null };
}

export function successColumns(
  report: Report,
  { searchable }: Pick<Row.Recording, "searchable">,
): Partial<Row.Summary> {
  const { risk, needsReview } = report;
  const words = searchColumns(searchable ? report : undefined);
  return { state: "success", reason: null, finishedAt: new Date(), risk, needsReview, ...words };
}
