import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import { decodeJson } from "@/lib/common/json";
import type { Entry } from "@/lib/recording/entries";
import { textOf } from "@/lib/recording/event";
import type { Frame, Manifest, Segment } from "@/lib/recording/playback";
import { can } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import { findRecording, watchRecording } from "./access";
import { readPiece } from "./playback-blob";
import { toRecording, type Recording } from "./stored";

/** Two days' worth, which is longer than a certificate lasts. */
const MOST_CHUNKS = 576;

const watch = (context: Context, sid: string): ReturnType<typeof watchRecording> =>
  watchRecording(context, sid, "web", { inPieces: true });

async function textIn(piece: Uint8Array): Promise<string> {
  return (await promisify(gunzip)(piece)).toString();
}

export async function getRecording(context: Context, sid: string): Promise<Recording> {
  return toRecording(await findRecording(context, sid));
}

export async function getManifest(context: Context, sid: string): Promise<Manifest> {
  return decodeJson(await textIn(await readPiece(context.store, await watch(context, sid), "manifest"))) as Manifest;
}

/** Gzipped JSON. */
export async function getSegment(context: Context, sid: string, index: number): Promise<Uint8Array> {
  return readPiece(context.store, await watch(context, sid), index);
}

/** SVG. Seeing it in a list is not logged as watching. */
export async function getThumbnail(context: Context, sid: string): Promise<string> {
  return textIn(await readPiece(context.store, await findRecording(context, sid), "thumbnail"));
}

/** One segment of a session that has no screen. */
export async function getEntries(context: Context, sid: string, index: number): Promise<Frame<Entry>[]> {
  return (decodeJson(await textIn(await getSegment(context, sid, index))) as Segment<Entry>).frames;
}

/** Teleport cuts an app session into recordings of five minutes. These are all of one's, oldest first. */
export async function chunksOfAppSession(
  { store, actor }: Context,
  { user, session }: Recording,
): Promise<Recording[]> {
  const sid = textOf(session, "sid");
  if (sid === "") return [];
  const rows = await store.db.recording.findMany({
    where: { user, kind: "app", state: { not: "arriving" }, session: { contains: `"sid":${JSON.stringify(sid)}` } },
    orderBy: { startedAt: "asc" },
    omit: { layout: true },
    take: MOST_CHUNKS,
  });
  return rows.map(toRecording).filter((chunk) => can(actor, "list", "session", { session: chunk.session }));
}
