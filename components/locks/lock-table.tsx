import type { ReactElement, ReactNode } from "react";
import { Blank } from "@/components/ui/badge";
import { Table, type Column } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import { endOf } from "@/lib/locks/expiry";
import type { LockState } from "@/lib/server/cluster/lock-state";
import { enforcementOf, type Site } from "@/lib/server/locks/enforcement";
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

const STATE_COLOURS: Partial<Record<Site["state"], string>> = {
  pending: "text-warning",
  partly: "text-warning",
  unconfirmed: "text-warning",
  failed: "text-danger",
};

function enforcedColumn(onCluster: ReadonlyMap<string, LockState>): Column<LockEntry> {
  return {
    header: "Enforced in",
    // Whether a lock has reached the cluster is worth its room on a smaller screen too.
    className: onCluster.size > 0 ? "w-60 @max-xl:hidden" : "w-52 @max-5xl:hidden",
    cell({ lock, stored }) {
      const there = onCluster.get(stored.name);
      const { summary, sites } = enforcementOf(lock, there);
      const cluster = there && sites.at(-1);
      return (
        <span title={cluster?.detail} className={(cluster && STATE_COLOURS[cluster.state]) ?? "text-muted"}>
          {summary}
        </span>
      );
    },
  };
}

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
  onCluster: ReadonlyMap<string, LockState>;
  expired: boolean;
  openName?: string;
  rowHref(name: string): string;
  empty: ReactNode;
}

export function LockTable({ entries, onCluster, expired, openName, rowHref, empty }: LockTableProps): ReactElement {
  return (
    <Table
      label={expired ? "Expired locks" : "Locks in force"}
      columns={expired ? [TARGET, MESSAGE, ENDS, MADE] : [TARGET, MESSAGE, ENDS, enforcedColumn(onCluster), MADE]}
      rows={entries}
      rowKey={({ stored }) => stored.name}
      rowHref={({ stored }) => rowHref(stored.name)}
      isCurrent={({ stored }) => stored.name === openName}
      empty={empty}
    />
  );
}
