import type { ReactElement, ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { CopyableLine } from "@/components/ui/copy";
import { countOf, formatCount } from "@/components/ui/format";
import { Notice } from "@/components/ui/notice";
import { Card } from "@/components/ui/page";
import { RelativeTime } from "@/components/ui/time";
import type { ForwarderReport } from "@/lib/forwarder/report";
import type { ForwarderStatus } from "@/lib/server/forwarders/status";
import { FORWARDER_STATES } from "./states";

const UNITS = [
  ["day", 86_400_000],
  ["hour", 3_600_000],
  ["minute", 60_000],
  ["second", 1000],
] as const;

function formatLag(ms: number): string {
  const [unit, size] = UNITS.find(([, size]) => ms >= 2 * size) ?? UNITS[3];
  return countOf(Math.ceil(ms / size), unit);
}

function formatRate(perSecond: number): string {
  return perSecond >= 1 ? `${formatCount(Math.round(perSecond))} a second` : `${Math.round(perSecond * 60)} a minute`;
}

function Figure({ name, note, children }: { name: string; note?: ReactNode; children: ReactNode }): ReactElement {
  return (
    <div className="min-w-0">
      <dt className="text-faint">{name}</dt>
      <dd className="text-lg font-medium tracking-tight tabular-nums">{children}</dd>
      {note && <dd className="text-muted text-xs tabular-nums">{note}</dd>}
    </div>
  );
}

function SetAside({ set_aside, set_aside_sample }: ForwarderReport): ReactElement {
  return (
    <Notice tone="warning" title={`The collector refused ${countOf(set_aside, "event")}`}>
      <ul className="mb-2 wrap-anywhere">
        {set_aside_sample.map(({ type, reason, at }, index) => (
          <li key={index}>
            <code className="text-xs">{type}</code>, <RelativeTime time={at} />: {reason}
          </li>
        ))}
      </ul>
      <p className="mb-2">Refused events are kept on the forwarder’s disk. To send them again, run this there:</p>
      <CopyableLine text="gatehouse forward resend --config FILE" />
    </Notice>
  );
}

export function ForwarderCard({ owner, state, reportedAt, report, waiting, lagMs }: ForwarderStatus): ReactElement {
  const isAlive = state === "running" || state === "failing";
  const backlog = [
    waiting > 0 && countOf(waiting, "event"),
    report.recordings_waiting > 0 && countOf(report.recordings_waiting, "recording"),
  ].filter(Boolean);
  return (
    <Card
      title={<span className="truncate">{report.destination}</span>}
      actions={<Badge tone={FORWARDER_STATES[state].tone}>{FORWARDER_STATES[state].words}</Badge>}
    >
      <div className="flex flex-col gap-4">
        <dl className="grid grid-cols-2 gap-4 sm:grid-cols-4">
          <Figure name="Last delivery">
            {report.delivered_at ? <RelativeTime time={report.delivered_at} /> : "Never"}
          </Figure>
          <Figure name="Lag" note={backlog.length > 0 && `${backlog.join(" and ")} waiting`}>
            {lagMs === undefined ? "None" : formatLag(lagMs)}
          </Figure>
          <Figure name="Rate" note={`${countOf(report.delivered, "event")} since its start`}>
            {state === "silent" ? "Unknown" : formatRate(isAlive ? report.per_second : 0)}
          </Figure>
          <Figure name="Set aside">{formatCount(report.set_aside)}</Figure>
        </dl>
        {report.problems.map((problem, index) => (
          <Notice key={index} tone="danger" className="wrap-anywhere">
            {problem.replace(/^cannot/, "Cannot")}
          </Notice>
        ))}
        {report.set_aside > 0 && <SetAside {...report} />}
        <p className="text-faint text-xs wrap-anywhere">
          On {report.host} as {owner}. Last report: <RelativeTime time={reportedAt} />.
        </p>
      </div>
    </Card>
  );
}
