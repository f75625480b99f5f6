import type { ImportReport } from "@/lib/audit/import-report";

type Answer = Partial<ImportReport> & { error?: { message: string } };

/** By `XMLHttpRequest`, as `fetch` does not tell how much of a body has gone. */
export function uploadLog(
  file: File,
  onProgress: (fraction: number) => void,
  signal: AbortSignal,
): Promise<ImportReport> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", "/api/v1/events");
    request.responseType = "json";
    request.upload.onprogress = ({ loaded }) => onProgress(loaded / Math.max(1, file.size));
    request.onloadend = () => {
      const answer = (request.response ?? {}) as Answer;
      if (answer.problems) return resolve(answer as ImportReport);
      const cause = answer.error?.message ?? (signal.aborted ? "Stopped" : "The upload broke off");
      reject(new Error(`${cause}. Events that had arrived are kept; import the file again for the rest.`));
    };
    signal.addEventListener("abort", () => request.abort(), { once: true });
    request.send(file);
  });
}
