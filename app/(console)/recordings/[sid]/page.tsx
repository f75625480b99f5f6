import type { Metadata } from "next";
import type { ReactElement } from "react";
import { KeepRefreshing } from "@/components/recordings/keep-refreshing";
import { KindLabel } from "@/components/recordings/kind-label";
import { RECORDINGS_PATH } from "@/components/recordings/paths";
import { ExportMenu, RemoveButton } from "@/components/recordings/recording-actions";
import { SessionFacts } from "@/components/recordings/session-facts";
import { StateBadges } from "@/components/recordings/state-badges";
import { titleOf } from "@/components/recordings/title";
import { Hourglass } from "@/components/ui/icons";
import { Notice } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import type { SearchParams } from "@/components/ui/search-params";
import { NothingYet } from "@/components/ui/states";
import { can } from "@/lib/server/auth/permissions";
import { getRecording } from "@/lib/server/recordings/play";
import type { Recording } from "@/lib/server/recordings/stored";
import { page } from "@/lib/server/web/page";
import { cannotBePlayed, playback } from "./playback";
import { summaryOf } from "./summary";

interface Props {
  params: Promise<{ sid: string }>;
  searchParams: Promise<SearchParams>;
}

export const metadata: Metadata = { title: "Recording" };

function notReady({ failure }: Recording): ReactElement {
  if (failure !== undefined) return cannotBePlayed(failure);
  return (
    <div className="rounded-lg border">
      <NothingYet icon={Hourglass} title="This recording is being indexed">
        It opens here by itself when that is done. It can be exported already.
      </NothingYet>
      <KeepRefreshing />
    </div>
  );
}

export default page(async (context, props: Props) => {
  const recording = await getRecording(context, (await props.params).sid);
  const { sid, kind, state, damage, session } = recording;
  const title = titleOf(recording);
  const summary = await summaryOf(context, recording);
  return (
    <Page
      title={title}
      description={kind !== "db" && summary.headline}
      parents={[{ label: "Recordings", href: RECORDINGS_PATH }]}
      aside={
        <>
          <KindLabel kind={kind} />
          <StateBadges recording={recording} />
        </>
      }
      actions={
        <>
          <ExportMenu sid={sid} kind={kind} />
          {can(context.actor, "delete", "session", { session }) && <RemoveButton sid={sid} title={title} />}
        </>
      }
    >
      {damage.length > 0 && (
        <Notice tone="warning" title="This recording is not the whole session">
          {damage.map(({ message }) => (
            <p key={message}>{message}</p>
          ))}
        </Notice>
      )}
      {kind === "db" && summary.card}
      {state === "ready" ? await playback(context, recording, await props.searchParams) : notReady(recording)}
      {kind !== "db" && summary.card}
      <SessionFacts recording={recording} />
    </Page>
  );
});
