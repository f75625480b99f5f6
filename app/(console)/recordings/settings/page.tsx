import type { Metadata } from "next";
import { KeyTable } from "@/components/recorder/key-table";
import { RotateButton } from "@/components/recorder/rotate-button";
import { SettingsForm } from "@/components/recorder/settings-form";
import { historyPath } from "@/components/resources/paths";
import { ButtonLink } from "@/components/ui/button";
import { History } from "@/components/ui/icons";
import { Card, Facts, Page } from "@/components/ui/page";
import { RECORDING_CONFIG_NAME } from "@/lib/resources/recording-config";
import { mightBeAllowed } from "@/lib/server/auth/permissions";
import { CONFIG_KIND } from "@/lib/server/recordings/config";
import { getRecordingSettings, listRecordingKeys } from "@/lib/server/recordings/settings";
import { uploadTiming } from "@/lib/server/recordings/uploads/timing";
import { sessionsUri } from "@/lib/server/recordings/vault";
import { formatDuration } from "@/lib/resources/duration";
import { page } from "@/lib/server/web/page";
import { rotateRecordingKeyAction, saveRecordingSettingsAction } from "./actions";

export const metadata: Metadata = { title: "Recording settings" };

const brief = (ms: number): string => formatDuration(ms).replace(/(?<=[hm])0[ms](0s)?$/, "");

export default page(async (context) => {
  const settings = await getRecordingSettings(context);
  const keys = await listRecordingKeys(context);
  const mayChange = mightBeAllowed(context.actor, "update", CONFIG_KIND);
  const { intervalMs, trackerTtlMs } = uploadTiming(context.store);
  const setBy = (name: string): React.ReactElement => (
    <p className="text-faint text-xs">Set on the host, with {name}.</p>
  );
  return (
    <Page
      title="Recording settings"
      width="narrow"
      description={
        <>
          How <code className="text-xs">gatehouse record</code> records, and how this console keeps recordings.
        </>
      }
      actions={
        settings.revision && (
          <ButtonLink href={historyPath(CONFIG_KIND, RECORDING_CONFIG_NAME)}>
            <History /> History
          </ButtonLink>
        )
      }
    >
      <SettingsForm
        key={settings.revision}
        saved={settings}
        save={mayChange ? saveRecordingSettingsAction : undefined}
      />
      {keys.length > 0 && (
        <Card
          title="Keys"
          flush
          actions={
            mayChange && settings.encrypts && !settings.manualKeys && <RotateButton rotate={rotateRecordingKeyAction} />
          }
        >
          <KeyTable keys={keys} />
        </Card>
      )}
      <Card title="Storage">
        <Facts
          items={[
            [
              "Location",
              <>
                <code className="text-xs">{sessionsUri(context.store).replace(/\?.*/, "")}</code>
                {setBy("GATEHOUSE_SESSIONS_URI")}
              </>,
            ],
            [
              "Abandoned uploads",
              <>
                Looked for every {brief(intervalMs)}, and finished once their recorder has been silent for{" "}
                {brief(trackerTtlMs)}.{setBy("--completer-interval and --tracker-ttl")}
              </>,
            ],
          ]}
        />
      </Card>
    </Page>
  );
});
