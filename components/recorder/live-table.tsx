import type { ReactElement, ReactNode } from "react";
import { Badge, Blank, LabelList } from "@/components/ui/badge";
import { Table, type Column } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import { textOf } from "@/lib/recording/event";
import type { LiveSession } from "@/lib/server/recordings/uploads/live";
import { livePath } from "./paths";

function State({ state, failure, silent }: LiveSession): ReactElement {
  if (failure)
    return (
      <Badge tone="danger" title={failure}>
        Not stored yet
      </Badge>
    );
  if (state === "closed") return <Badge>Being stored</Badge>;
  if (silent) return <Badge tone="warning">Recorder silent</Badge>;
  return state === "streaming" ? <Badge tone="success">Live</Badge> : <Badge>Uploads at the end</Badge>;
}

const COLUMNS: Column<LiveSession>[] = [
  { header: "User", cell: ({ user }) => user },
  { header: "Target", cell: ({ target }) => target || <Blank /> },
  { header: "Login", className: "max-md:hidden", cell: ({ session }) => textOf(session, "login") || <Blank /> },
  { header: "Labels", className: "max-md:hidden", cell: ({ labels }) => <LabelList labels={labels} max={2} /> },
  { header: "Started", className: "w-36 max-sm:hidden", cell: ({ startedAt }) => <RelativeTime time={startedAt} /> },
  { header: "State", className: "w-40", cell: (session) => <State {...session} /> },
];

export function LiveTable({ sessions, empty }: { sessions: LiveSession[]; empty: ReactNode }): ReactElement {
  return (
    <Table
      label="Live sessions"
      columns={COLUMNS}
      rows={sessions}
      rowKey={({ sid }) => sid}
      rowHref={({ sid }) => livePath(sid)}
      empty={empty}
    />
  );
}
