import type { ReactElement, ReactNode } from "react";
import { historyPath } from "@/components/resources/paths";
import type { Perform } from "@/components/ui/action-form";
import { Badge, Blank } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { CopyableId, CopyButton } from "@/components/ui/copy";
import { formatUtc } from "@/components/ui/format";
import { Lock as LockIcon } from "@/components/ui/icons";
import { Link } from "@/components/ui/link";
import { Notice } from "@/components/ui/notice";
import { Facts, Toolbar } from "@/components/ui/page";
import { SidePanel } from "@/components/ui/side-panel";
import { RelativeTime } from "@/components/ui/time";
import { YamlView } from "@/components/ui/yaml-view";
import type { Expiry } from "@/lib/locks/draft";
import { endOf, isInForce } from "@/lib/locks/expiry";
import { inForceMessage } from "@/lib/locks/message";
import { TARGET_KINDS, targetsIn } from "@/lib/locks/targets";
import { can } from "@/lib/server/auth/permissions";
import type { LockState } from "@/lib/server/cluster/lock-state";
import type { Actor } from "@/lib/server/context";
import type { Holds, LockEntry } from "@/lib/server/locks/list";
import { yamlOf } from "@/lib/server/resources/stored";
import { Countdown } from "./countdown";
import { EnforcementSites } from "./enforcement-sites";
import { EndButton, ExtendButton, type LockVersion } from "./lock-buttons";
import { holdsPath, newLockPath } from "./paths";
import { RemainingHolds } from "./remaining-holds";
import { describeTargets } from "./target-name";

interface LockPanelProps {
  actor: Actor;
  entry: LockEntry;
  /** What else holds each of its targets. */
  holds: Holds[];
  onCluster?: LockState;
  closeHref: string;
  actions: { extend: Perform<LockVersion & Expiry>; expire: Perform<LockVersion>; remove: Perform<LockVersion> };
}

function Section({
  title,
  action,
  children,
}: {
  title: string;
  action?: ReactNode;
  children: ReactNode;
}): ReactElement {
  return (
    <section className="flex flex-col gap-2.5 border-t pt-3">
      <header className="flex min-h-7 items-center justify-between">
        <h3 className="font-medium">{title}</h3>
        {action}
      </header>
      {children}
    </section>
  );
}

function LockButtons({ actor, entry: { lock, stored }, holds, closeHref, actions }: LockPanelProps): ReactElement {
  const may = (verb: string): boolean => can(actor, verb, "lock", { resource: stored.value });
  const [mayWrite, inForce, end] = [may("create") && may("update"), isInForce(lock), endOf(lock)];
  const targets = targetsIn(lock.spec.target);
  const version = { name: stored.name, revision: stored.revision };
  const stillHeld = holds.find(({ entries, hidden }) => entries.length + hidden > 0);
  const next = (stillHeld ?? holds[0])?.target;
  const ending = { version, nextHref: inForce && next ? holdsPath(next) : closeHref };
  const consequence = stillHeld ? (
    <RemainingHolds holds={holds} />
  ) : (
    <p>No other lock holds {describeTargets(targets)}.</p>
  );
  return (
    <Toolbar className="empty:hidden">
      {mayWrite && inForce && (
        <>
          <ExtendButton version={version} end={end < Infinity ? end : undefined} extend={actions.extend} />
          <EndButton ending="expire" perform={actions.expire} {...ending}>
            <p>It stops holding at once, and stays in the list of expired locks.</p>
            {consequence}
          </EndButton>
        </>
      )}
      {mayWrite && !inForce && (
        <ButtonLink href={newLockPath(targets, lock.spec.message)}>
          <LockIcon /> Lock again
        </ButtonLink>
      )}
      {may("delete") && (
        <EndButton ending="remove" perform={actions.remove} {...ending}>
          <p>{inForce ? "It stops holding at once, and leaves the list." : "It leaves the list."} Its history stays.</p>
          {inForce && consequence}
        </EndButton>
      )}
    </Toolbar>
  );
}

function LockFacts({ entry: { lock, stored, author, createdAt } }: { entry: LockEntry }): ReactElement {
  const end = endOf(lock);
  const targets = targetsIn(lock.spec.target).map((target): [string, ReactNode] => [
    TARGET_KINDS[target.field].label,
    <Link key={target.field} href={holdsPath(target)} title="All locks that hold it" className="link">
      {target.value}
    </Link>,
  ]);
  const by = (who: string, time: number | Date): ReactElement => (
    <>
      {who} <RelativeTime time={time} className="text-faint" />
    </>
  );
  const ends = (
    <>
      <Countdown end={end} /> {end < Infinity && <span className="text-faint">· {formatUtc(new Date(end))}</span>}
    </>
  );
  return (
    <Facts
      items={[
        ...targets,
        [
          "Message",
          lock.spec.message ? (
            <span key="message" className="whitespace-pre-wrap">
              {lock.spec.message}
            </span>
          ) : (
            <Blank key="message" />
          ),
        ],
        ["Ends", ends],
        ["Made by", by(author, createdAt)],
        // Anyone can write any name into a lock, so the one that Gatehouse saw is shown beside it.
        ["Last stored by", stored.updatedBy !== author && by(stored.updatedBy, stored.updatedAt)],
        ["Name", <CopyableId key="name" value={stored.name} />],
      ]}
    />
  );
}

export function LockPanel(props: LockPanelProps): ReactElement {
  const { entry, holds, closeHref } = props;
  const { lock, stored } = entry;
  const [inForce, targets, yaml] = [isInForce(lock), targetsIn(lock.spec.target), yamlOf(stored)];
  const yamlActions = (
    <div className="flex items-center gap-1">
      <ButtonLink href={historyPath("lock", stored.name)} variant="ghost" size="sm">
        History
      </ButtonLink>
      <CopyButton text={yaml} label="Copy the YAML" />
    </div>
  );
  return (
    <SidePanel
      title={`Lock on ${describeTargets(targets)}`}
      closeHref={closeHref}
      actions={<Badge tone={inForce ? "danger" : "neutral"}>{inForce ? "In force" : "Expired"}</Badge>}
    >
      <LockButtons key={stored.name} {...props} />
      <LockFacts entry={entry} />
      {targets.length > 1 && <Notice>Each of these fields locks on its own, not only where they meet.</Notice>}
      <RemainingHolds holds={holds} />
      {inForce && (
        <>
          <Section title="Where it is enforced">
            <EnforcementSites lock={lock} onCluster={props.onCluster} />
          </Section>
          <Section title="What people are told">
            <code className="text-muted text-xs wrap-anywhere whitespace-pre-wrap">{inForceMessage(lock)}</code>
          </Section>
        </>
      )}
      <Section title="YAML" action={yamlActions}>
        <YamlView label="YAML of the lock" text={yaml} className="rounded-md border" />
      </Section>
    </SidePanel>
  );
}
