import { withParams } from "@/components/ui/search-params";

export const RECORDINGS_PATH = "/recordings";

/** The player, at a moment if one is given. `q` is a search to carry along. */
export function recordingPath(sid: string, { ms, q }: { ms?: number; q?: string } = {}): string {
  return withParams(`${RECORDINGS_PATH}/${encodeURIComponent(sid)}`, { t: momentParam(ms), q });
}

/** `?t=` is in seconds. */
export function momentParam(ms: number | undefined): number | undefined {
  return ms === undefined ? undefined : Math.floor(ms) / 1000;
}

export function parseMoment(text: string): number | undefined {
  return /^\d{1,10}(\.\d+)?$/.test(text) ? Math.round(Number(text) * 1000) : undefined;
}

export function sessionApiPath(sid: string): string {
  return `/api/v1/sessions/${encodeURIComponent(sid)}`;
}
