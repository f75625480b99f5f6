import type { Metadata } from "next";
import { redirect } from "next/navigation";
import { LockLink } from "@/components/locks/lock-link";
import { LiveTerminal } from "@/components/recorder/live-terminal";
import { LIVE_PATH } from "@/components/recorder/paths";
import { KeepRefreshing } from "@/components/recordings/keep-refreshing";
import { recordingPath } from "@/components/recordings/paths";
import { LabelList } from "@/components/ui/badge";
import { CopyableId } from "@/components/ui/copy";
import { Notice } from "@/components/ui/notice";
import { Card, Facts, Page } from "@/components/ui/page";
import { RelativeTime } from "@/components/ui/time";
import { textOf } from "@/lib/recording/event";
import { hasTerminal } from "@/lib/recording/kinds";
import { findLiveSession } from "@/lib/server/recordings/uploads/live";
import { page } from "@/lib/server/web/page";

export const metadata: Metadata = { title: "Live session" };

export default page(async (context, props: { params: Promise<{ sid: string }> }) => {
  const { sid } = await props.params;
  const live = await findLiveSession(context, sid);
  if (!live) redirect(recordingPath(sid));
  const { user, target, session, startedAt, labels, kind, state } = live;
  return (
    <Page
      title={target ? `${user} on ${target}` : user}
      parents={[{ label: "Live sessions", href: LIVE_PATH }]}
      actions={<LockLink actor={context.actor} kind="user" name={user} />}
    >
      {state !== "spooling" && hasTerminal(kind) ? (
        <LiveTerminal sid={sid} />
      ) : (
        <Notice title="This session cannot be watched yet">
          {state === "spooling"
            ? "Its recorder keeps the output on its own disk, and uploads it at the end."
            : "Only terminals are shown live."}{" "}
          The recording opens here once it has arrived.
          <KeepRefreshing />
        </Notice>
      )}
      <Card title="Session">
        <Facts
          items={[
            ["Id", <CopyableId key="id" value={sid} />],
            ["Started", <RelativeTime key="time" time={startedAt} />],
            ["Login", textOf(session, "login") || undefined],
            ["Server id", textOf(session, "server_id") || undefined],
            ["Mode", textOf(session, "session_recording") || undefined],
            ["Labels", Object.keys(labels).length > 0 && <LabelList labels={labels} />],
          ]}
        />
      </Card>
    </Page>
  );
});
