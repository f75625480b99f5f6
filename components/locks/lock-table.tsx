import type { ReactElement, ReactNode } from "react";
import { endOf } from "@/lib/locks/expiry";
import type { LockState } from "@/lib/server/cluster/lock-state";
import { enforcementOf } from "@/lib/server/locks/enforcement";
import type { LockEntry } from "@/lib/server/locks/list";
import { LockLines, type LockLine } from "./lock-lines";

interface LockTableProps {
  entries: readonly LockEntry[];
  onCluster: ReadonlyMap<string, LockState>;
  expired: boolean;
  openName?: string;
  rowHref(name: string): string;
  empty: ReactNode;
}

export function LockTable({ entries, onCluster, rowHref, ...props }: LockTableProps): ReactElement {
  const lines = entries.map(({ lock, stored: { name }, author, createdAt }): LockLine => {
    const there = onCluster.get(name);
    const { summary, sites } = enforcementOf(lock, there);
    const { target, message } = lock.spec;
    const enforcement = { enforcedIn: summary, onCluster: there && sites.at(-1) };
    return { name, href: rowHref(name), target, message, end: endOf(lock), ...enforcement, author, createdAt };
  });
  return <LockLines lines={lines} linked={onCluster.size > 0} {...props} />;
}
