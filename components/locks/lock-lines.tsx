"use client";

import type { ReactElement, ReactNode } from "react";
import { Blank } from "@/components/ui/badge";
import { Table, type Column } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import type { LockTarget } from "@/lib/resources/lock";
import type { Site } from "@/lib/server/locks/enforcement";
import { Countdown } from "./countdown";
import { TargetNames } from "./target-name";

export interface LockLine {
  name: string;
  href: string;
  target: LockTarget;
  message?: string;
  end: number;
  enforcedIn: string;
  onCluster?: Site;
  author: string;
  createdAt: number;
}

const TARGET: Column<LockLine> = { header: "Target", cell: ({ target }) => <TargetNames target={target} /> };

const MESSAGE: Column<LockLine> = {
  header: "Message",
  className: "@max-lg:hidden",
  cell: ({ message }) => (message ? <span title={message}>{message}</span> : <Blank />),
};

const ENDS: Column<LockLine> = { header: "Ends", className: "w-44", cell: ({ end }) => <Countdown end={end} /> };

const STATE_COLOURS: Partial<Record<Site["state"], string>> = {
  pending: "text-warning",
  partly: "text-warning",
  unconfirmed: "text-warning",
  failed: "text-danger",
};

function enforcedColumn(linked: boolean): Column<LockLine> {
  return {
    header: "Enforced in",
    // Whether a lock has reached the cluster is worth its room on a smaller screen too.
    className: linked ? "w-60 @max-xl:hidden" : "w-52 @max-5xl:hidden",
    cell: ({ enforcedIn, onCluster }) => (
      <span title={onCluster?.detail} className={(onCluster && STATE_COLOURS[onCluster.state]) ?? "text-muted"}>
        {enforcedIn}
      </span>
    ),
  };
}

const MADE: Column<LockLine> = {
  header: "Made by",
  className: "w-48 @max-3xl:hidden",
  cell: ({ author, createdAt }) => (
    <>
      {author} <RelativeTime time={createdAt} className="text-faint" />
    </>
  ),
};

interface LockLinesProps {
  lines: LockLine[];
  /** Whether a cluster is. */
  linked: boolean;
  expired: boolean;
  openName?: string;
  empty: ReactNode;
}

export function LockLines({ lines, linked, expired, openName, empty }: LockLinesProps): ReactElement {
  return (
    <Table
      label={expired ? "Expired locks" : "Locks in force"}
      columns={expired ? [TARGET, MESSAGE, ENDS, MADE] : [TARGET, MESSAGE, ENDS, enforcedColumn(linked), MADE]}
      rows={lines}
      rowKey={({ name }) => name}
      rowHref={({ href }) => href}
      isCurrent={({ name }) => name === openName}
      empty={empty}
    />
  );
}
