import type { ReactElement, ReactNode } from "react";
import { Blank } from "@/components/ui/badge";
import { Table, type Column } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import { endOf } from "@/lib/locks/expiry";
import { enforcementOf } from "@/lib/server/locks/enforcement";
import type { LockEntry } from "@/lib/server/locks/list";
import { Countdown } from "./countdown";
import { TargetNames } from "./target-name";

const TARGET: Column<LockEntry> = { header: "Target", cell: ({ lock }) => <TargetNames target={lock.spec.target} /> };

const MESSAGE: Column<LockEntry> = {
  header: "Message",
  className: "@max-lg:hidden",
  cell: ({ lock: { spec } }) => (spec.message ? <span title={spec.message}>{spec.message}</span> : <Blank />),
};

const ENDS: Column<LockEntry> = {
  header: "Ends",
  className: "w-44",
  cell: ({ lock }) => <Countdown end={endOf(lock)} />,
};

const ENFORCED: Column<LockEntry> = {
  header: "Enforced in",
  className: "w-52 @max-5xl:hidden",
  cell: ({ lock }) => <span className="text-muted">{enforcementOf(lock).summary}</span>,
};

const MADE: Column<LockEntry> = {
  header: "Made by",
  className: "w-48 @max-3xl:hidden",
  cell: ({ author, createdAt }) => (
    <>
      {author} <RelativeTime time={createdAt} className="text-faint" />
    </>
  ),
};

interface LockTableProps {
  entries: readonly LockEntry[];
  expired: boolean;
  openName?: string;
  rowHref(name: string): string;
  empty: ReactNode;
}

export function LockTable({ entries, expired, openName, rowHref, empty }: LockTableProps): ReactElement {
  return (
    <Table
      label={expired ? "Expired locks" : "Locks in force"}
      columns={expired ? [TARGET, MESSAGE, ENDS, MADE] : [TARGET, MESSAGE, ENDS, ENFORCED, MADE]}
      rows={entries}
      rowKey={({ stored }) => stored.name}
      rowHref={({ stored }) => rowHref(stored.name)}
      isCurrent={({ stored }) => stored.name === openName}
      empty={empty}
    />
  );
}
