import type { Metadata } from "next";
import { KeepFresh } from "@/components/cluster/keep-fresh";
import { LiveLocks } from "@/components/locks/countdown";
import { LockPanel } from "@/components/locks/lock-panel";
import { LockTable } from "@/components/locks/lock-table";
import { LOCKS_PATH, newLockPath } from "@/components/locks/paths";
import { HoldsSummary } from "@/components/locks/remaining-holds";
import { exportPath } from "@/components/resources/paths";
import { ButtonLink, DownloadLink } from "@/components/ui/button";
import { formatCount } from "@/components/ui/format";
import { Download, Lock, LockOpen } from "@/components/ui/icons";
import { Page } from "@/components/ui/page";
import { Pagination } from "@/components/ui/pagination";
import { SearchBox } from "@/components/ui/search-box";
import { pageParam, textParam, withParams, type SearchParams } from "@/components/ui/search-params";
import { WithSidePanel } from "@/components/ui/side-panel";
import { NothingMatches, NothingYet } from "@/components/ui/states";
import { TabLinks } from "@/components/ui/tabs";
import { endOf } from "@/lib/locks/expiry";
import { parseTargetParam } from "@/lib/locks/targets";
import { lockStates } from "@/lib/server/cluster/lock-state";
import { findLock, holdsOn, listLocks, otherHolds } from "@/lib/server/locks/list";
import { mightLock } from "@/lib/server/locks/manage";
import { page } from "@/lib/server/web/page";
import { expireLockAction, extendLockAction, removeLockAction } from "./actions";

export const metadata: Metadata = { title: "Locks" };

const PAGE_SIZE = 50;
const ACTIONS = { extend: extendLockAction, expire: expireLockAction, remove: removeLockAction };

export default page(async (context, { searchParams }: { searchParams: Promise<SearchParams> }) => {
  const { actor } = context;
  const query = await searchParams;
  const search = textParam(query, "q");
  const target = parseTargetParam(textParam(query, "on"));
  const holds = target && (await holdsOn(context, target));
  const { inForce, expired } = holds ? { inForce: holds.entries, expired: [] } : await listLocks(context, search);
  const open = await findLock(context, textParam(query, "open"));

  const showExpired = !holds && textParam(query, "state") === "expired";
  const entries = showExpired ? expired : inForce;
  const pageNumber = Math.max(1, Math.min(pageParam(query), Math.ceil(entries.length / PAGE_SIZE)));
  const shown = entries.slice((pageNumber - 1) * PAGE_SIZE, pageNumber * PAGE_SIZE);
  const view = { q: search, on: query.on, state: query.state, page: query.page };
  const now = Date.now();
  const inView = [...shown, ...(open ? [open] : [])];
  const onCluster = await lockStates(
    context.store,
    inView.map(({ stored }) => stored),
  );
  const ends = inView.map(({ lock }) => endOf(lock)).filter((end) => end > now);

  const newLock = mightLock(actor) && (
    <ButtonLink href={newLockPath(target && [target])} variant="primary">
      <Lock /> New lock
    </ButtonLink>
  );
  const exportAll = inForce.length + expired.length > 0 && (
    <DownloadLink href={exportPath("lock")} download="locks.yaml">
      <Download /> Export all
    </DownloadLink>
  );
  const empty = search ? (
    <NothingMatches
      action={<ButtonLink href={withParams(LOCKS_PATH, { state: query.state })}>Clear the search</ButtonLink>}
    >
      No lock here holds all of these words.
    </NothingMatches>
  ) : showExpired ? (
    <NothingYet title="No lock has expired">A lock that has ended stays here until someone removes it.</NothingYet>
  ) : (
    <NothingYet icon={LockOpen} title="No lock is in force">
      A lock shuts out a user, a role, a login, a device or a host at once, and cuts what they have open.
    </NothingYet>
  );
  const tabs = [
    { label: "In force", count: inForce.length, href: withParams(LOCKS_PATH, { q: search }), current: !showExpired },
    {
      label: "Expired",
      count: expired.length,
      href: withParams(LOCKS_PATH, { q: search, state: "expired" }),
      current: showExpired,
    },
  ];
  const panel = open && (
    <LockPanel
      actor={actor}
      entry={open}
      onCluster={onCluster.get(open.stored.name)}
      holds={await otherHolds(context, open.lock)}
      closeHref={withParams(LOCKS_PATH, view)}
      actions={ACTIONS}
    />
  );

  return (
    <Page
      title="Locks"
      aside={<span aria-live="polite">{search && `${formatCount(entries.length)} found`}</span>}
      actions={
        <>
          {exportAll}
          {newLock}
        </>
      }
    >
      {[...onCluster.values()].some(({ state }) => state === "pending") && <KeepFresh everyMs={2000} />}
      <LiveLocks now={now} nextEnd={Math.min(...ends)}>
        {holds ? (
          <HoldsSummary holds={holds} />
        ) : (
          <>
            <TabLinks label="Locks by state" tabs={tabs} />
            <SearchBox
              label="Search locks"
              placeholder="Search targets, messages and names"
              resets={["page", "open"]}
            />
          </>
        )}
        <WithSidePanel panel={panel}>
          {(!holds || shown.length > 0) && (
            <LockTable
              entries={shown}
              onCluster={onCluster}
              expired={showExpired}
              openName={open?.stored.name}
              rowHref={(name) => withParams("", { ...view, open: name })}
              empty={empty}
            />
          )}
          <Pagination page={pageNumber} pageSize={PAGE_SIZE} total={entries.length} />
        </WithSidePanel>
      </LiveLocks>
    </Page>
  );
});
