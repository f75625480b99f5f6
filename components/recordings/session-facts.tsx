import type { ReactElement, ReactNode } from "react";
import { ChipList, LabelList } from "@/components/ui/badge";
import { CopyableId } from "@/components/ui/copy";
import { countOf, formatUtc } from "@/components/ui/format";
import { Card, Facts } from "@/components/ui/page";
import { textOf, textsOf } from "@/lib/recording/event";
import { formatOffset } from "@/lib/recording/offset";
import type { Recording } from "@/lib/server/recordings/stored";
import { accountOf } from "./view";

const TARGET_FIELDS = {
  Cluster: "cluster_name",
  Container: "kubernetes_container_name",
  Image: "kubernetes_container_image",
  Database: "db_name",
  Protocol: "db_protocol",
  Domain: "windows_domain",
};
const ADDRESS_FIELDS = ["db_uri", "app_public_addr", "desktop_addr", "server_addr"];

export function SessionFacts({ recording }: { recording: Recording }): ReactElement {
  const { sid, user, target, labels, session, startedAt, durationMs, eventCount, kind } = recording;
  const text = (field: string): string | undefined => textOf(session, field) || undefined;
  const chips = (field: string): ReactNode =>
    textsOf(session, field).length > 0 && <ChipList items={textsOf(session, field)} />;
  return (
    <div className="grid gap-4 lg:grid-cols-2">
      <Card title="Session">
        <Facts
          items={[
            ["User", user || undefined],
            ["Login", accountOf(recording) || undefined],
            ["Participants", textsOf(session, "participants").length > 1 && chips("participants")],
            ["Roles", chips("user_roles")],
            ["Kubernetes groups", chips("kubernetes_groups")],
            ["From", kind === "desktop" ? undefined : text("addr.remote")],
            ["Started", formatUtc(startedAt)],
            ["Duration", `${formatOffset(durationMs)}, ${countOf(eventCount, "event")}`],
            ["Recording mode", text("session_recording")],
            ["Id", <CopyableId key="id" value={sid} />],
          ]}
        />
      </Card>
      <Card title="Target">
        <Facts
          items={[
            ["Name", target || "Not recorded"],
            ["Address", ADDRESS_FIELDS.map(text).find(Boolean)],
            ...Object.entries(TARGET_FIELDS).map(([name, field]): [string, ReactNode] => [name, text(field)]),
            ["Labels", Object.keys(labels).length > 0 && <LabelList labels={labels} />],
          ]}
        />
      </Card>
    </div>
  );
}
