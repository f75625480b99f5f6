import type { ReactElement, ReactNode } from "react";
import { EntryList } from "@/components/recordings/entry-list";
import { parseMoment, recordingPath } from "@/components/recordings/paths";
import { RecordingPlayer } from "@/components/recordings/player";
import { MOST_HITS } from "@/components/recordings/requests";
import { formatUtc } from "@/components/ui/format";
import { Notice } from "@/components/ui/notice";
import { PageStep } from "@/components/ui/pagination";
import { numberParam, textParam, withParams, type SearchParams } from "@/components/ui/search-params";
import { NothingYet } from "@/components/ui/states";
import { TabLinks } from "@/components/ui/tabs";
import { hasTerminal } from "@/lib/recording/kinds";
import type { Manifest } from "@/lib/recording/playback";
import type { Context } from "@/lib/server/context";
import { isServiceError } from "@/lib/server/errors";
import { chunksOfAppSession, getEntries, getManifest } from "@/lib/server/recordings/play";
import { searchHits, type Hit } from "@/lib/server/recordings/search";
import type { Recording } from "@/lib/server/recordings/stored";

interface View {
  manifest: Manifest;
  ms: number | undefined;
  q: string;
  page: number | undefined;
}

export function cannotBePlayed(reason: string): ReactElement {
  return (
    <Notice tone="danger" title="This recording cannot be played">
      The reason: {reason}.
    </Notice>
  );
}

async function player(
  context: Context,
  { sid, kind, durationMs, searchable }: Recording,
  { manifest, ms, q }: View,
): Promise<ReactNode> {
  const query = searchable ? q : "";
  const hits: Hit[] = [];
  if (query) for await (const batch of searchHits(context, { sid, q: query }, MOST_HITS)) hits.push(...batch);
  return (
    <>
      {manifest.hasRdpFrames && (
        <Notice tone="warning" title="The screen cannot be shown in full">
          It was recorded as RDP frames, which Gatehouse cannot draw. The pointer and the timeline play here; for the
          picture, export the original and open it in Teleport.
        </Notice>
      )}
      <RecordingPlayer
        key={sid}
        sid={sid}
        isDesktop={kind === "desktop"}
        durationMs={durationMs}
        manifest={manifest}
        searchable={searchable}
        startMs={ms}
        firstHits={{ query, hits }}
      />
    </>
  );
}

async function entries(
  context: Context,
  recording: Recording,
  { manifest: { segments }, ms, q, page }: View,
): Promise<ReactNode> {
  const { sid, kind } = recording;
  const holdingMoment = Math.max(
    0,
    segments.findLastIndex(({ startMs }) => startMs <= (ms ?? -1)),
  );
  const index = page ? Math.min(page, segments.length) - 1 : holdingMoment;
  const pagePath = (other: number): string | undefined =>
    segments[other] && withParams(recordingPath(sid), { q, page: other + 1 });
  const chunks = kind === "app" ? await chunksOfAppSession(context, recording) : [];
  return (
    <>
      {chunks.length > 1 && (
        <TabLinks
          label="Five-minute chunks"
          tabs={chunks.map((chunk) => ({
            label: formatUtc(chunk.startedAt).slice(11),
            href: recordingPath(chunk.sid),
            current: chunk.sid === sid,
          }))}
        />
      )}
      {segments.length === 0 ? (
        <NothingYet title="There is nothing to show" className="py-10" />
      ) : (
        <EntryList
          sid={sid}
          label={kind === "app" ? "Requests" : "Queries"}
          frames={await getEntries(context, sid, index)}
          atMs={ms}
          query={q}
        />
      )}
      {segments.length > 1 && (
        <nav aria-label="Pages" className="flex items-center justify-end gap-2">
          <p className="text-faint mr-auto tabular-nums">
            Page {index + 1} of {segments.length}
          </p>
          <PageStep href={pagePath(index - 1)}>Earlier</PageStep>
          <PageStep href={pagePath(index + 1)}>Later</PageStep>
        </nav>
      )}
    </>
  );
}

/** The player that suits the kind of session. */
export async function playback(context: Context, recording: Recording, params: SearchParams): Promise<ReactNode> {
  try {
    const manifest = await getManifest(context, recording.sid);
    const view = {
      manifest,
      ms: parseMoment(textParam(params, "t")),
      q: textParam(params, "q").trim().slice(0, 500),
      page: numberParam(params, "page"),
    };
    if (!hasTerminal(recording.kind) && recording.kind !== "desktop") return await entries(context, recording, view);
    return manifest.segments.length + manifest.markers.length > 0 || manifest.hasRdpFrames
      ? await player(context, recording, view)
      : null;
  } catch (error) {
    // The facts and the way to remove the recording are still of use when its bytes or its key have gone.
    if (!isServiceError(error) || !["refused", "not_found", "unavailable"].includes(error.code)) throw error;
    return cannotBePlayed(error.message);
  }
}
