import type { Segment } from "@/lib/recording/playback";
import { recordingPath } from "./paths";

/** How many hits within one recording the player lists. */
export const MOST_HITS = 500;

/** `fetch`, but a refusal is thrown with the server's words. */
export async function request(url: string, init?: RequestInit): Promise<Response> {
  const response = await fetch(url, init).catch((cause: unknown) => {
    throw new Error("the console cannot be reached", { cause });
  });
  if (response.ok) return response;
  const body = (await response.json().catch(() => ({}))) as { error?: { message: string } };
  throw new Error(body.error?.message ?? `the console answered with status ${response.status}`);
}

export async function fetchSegment<Change>(sid: string, index: number): Promise<Segment<Change>> {
  const { body } = await request(`${recordingPath(sid)}/segments/${index}`);
  return new Response(body?.pipeThrough(new DecompressionStream("gzip"))).json();
}
