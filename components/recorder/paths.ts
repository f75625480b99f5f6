export const LIVE_PATH = "/recordings/live";

export function livePath(sid: string): string {
  return `${LIVE_PATH}/${encodeURIComponent(sid)}`;
}
