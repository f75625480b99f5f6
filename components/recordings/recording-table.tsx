import type { ReactElement, ReactNode } from "react";
import type { Recording } from "@/lib/server/recordings/stored";
import type { Glance } from "@/lib/server/summaries/read";
import { outlineOf } from "./outline";
import { RecordingLines, type RecordingLine } from "./recording-lines";
import { accountOf } from "./view";

interface RecordingTableProps {
  items: Recording[];
  glances: Map<string, Glance>;
  empty?: ReactNode;
}

export function RecordingTable({ items, glances, empty }: RecordingTableProps): ReactElement {
  const lines = items.map((recording): RecordingLine => ({
    ...outlineOf(recording),
    labels: Object.entries(recording.labels),
    account: accountOf(recording),
    glance: glances.get(recording.sid),
  }));
  return <RecordingLines lines={lines} empty={empty} />;
}
