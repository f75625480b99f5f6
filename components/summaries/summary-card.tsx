import type { ReactElement, ReactNode } from "react";
import { KeepRefreshing } from "@/components/recordings/keep-refreshing";
import { MomentLink } from "@/components/recordings/moment-link";
import { Badge, Chip } from "@/components/ui/badge";
import { Notice } from "@/components/ui/notice";
import { Card } from "@/components/ui/page";
import { RelativeTime } from "@/components/ui/time";
import type { Tone } from "@/components/ui/tone";
import { formatOffset } from "@/lib/recording/offset";
import type { Summary, SummaryState, TimelineEntry } from "@/lib/recording/summary";
import { RiskBadges } from "./headline";
import { ModelMarkdown } from "./model-markdown";

const UNFINISHED: Partial<Record<SummaryState, { title: string; tone: Tone }>> = {
  pending: { title: "The summary is pending", tone: "accent" },
  error: { title: "The summary failed", tone: "warning" },
  no_policy: { title: "This session has no summary", tone: "neutral" },
};

const ROW_CLASS = "flex gap-3 rounded-md px-2 py-1.5";

function Entry({ sid, entry: { title, quote, ms } }: { sid: string; entry: TimelineEntry }): ReactElement {
  const words = (
    <span className="min-w-0 flex-1 wrap-anywhere">
      {title} {ms === undefined && <Badge tone="warning">Unverified: the quote is not in the transcript</Badge>}
      <q className="text-muted block font-mono text-xs leading-5 whitespace-pre-wrap [quotes:none]">{quote}</q>
    </span>
  );
  if (ms === undefined) {
    return (
      <div className={ROW_CLASS}>
        <span className="text-faint min-w-9 text-right">–</span>
        {words}
      </div>
    );
  }
  return (
    <MomentLink sid={sid} ms={ms} className={`${ROW_CLASS} hover:bg-fill`}>
      <span className="text-accent min-w-9 text-right tabular-nums">{formatOffset(ms)}</span>
      {words}
    </MomentLink>
  );
}

function Origin({ summary: { policy, model, finishedAt, report, sample } }: { summary: Summary }): ReactNode {
  if (!model && !report) return null;
  const caveat = sample
    ? "This is a sample that comes with Gatehouse; no model was called for it."
    : "Written by a model, which can be wrong, and can be misled by what the session printed.";
  return (
    <div className="text-faint flex flex-wrap items-center gap-x-4 gap-y-1 text-xs">
      {report && <p className="mr-auto">{caveat}</p>}
      {model && (
        <p>
          {policy ? (
            <>
              The policy <Chip>{policy}</Chip> matched
            </>
          ) : (
            "Asked for on demand"
          )}
        </p>
      )}
      {model && (
        <p>
          Model <Chip>{model}</Chip>
        </p>
      )}
      {model && finishedAt && <RelativeTime time={finishedAt} />}
    </div>
  );
}

export function SummaryCard({ summary, action }: { summary: Summary; action: ReactNode }): ReactElement {
  const { sid, state, reason, report, sample } = summary;
  const unfinished = UNFINISHED[state];
  return (
    <div id="summary" className="scroll-mt-16">
      <Card title="Summary" actions={action}>
        <div className="flex flex-col gap-3">
          {unfinished && (
            <Notice {...unfinished}>
              <p className="first-letter:uppercase">{reason?.replace(/\.?$/, ".")}</p>
              {report && <p>The summary below is an earlier one.</p>}
            </Notice>
          )}
          {report && (
            <div className="grid gap-x-8 gap-y-4 lg:grid-cols-2">
              <div className="flex min-w-0 flex-col gap-2">
                <div className="flex flex-wrap items-center gap-2">
                  <h3 className="font-semibold wrap-anywhere">{report.title}</h3>
                  <RiskBadges headline={{ ...report, sample }} />
                </div>
                <ModelMarkdown text={report.content} />
                {report.notes.map((note) => (
                  <Notice key={note}>{note}</Notice>
                ))}
              </div>
              {report.timeline.length > 0 && (
                <ol aria-label="Summary timeline" className="-mx-2 -my-1.5 min-w-0">
                  {report.timeline.map((entry, index) => (
                    <li key={index}>
                      <Entry sid={sid} entry={entry} />
                    </li>
                  ))}
                </ol>
              )}
            </div>
          )}
          <Origin summary={summary} />
        </div>
      </Card>
      {state === "pending" && <KeepRefreshing />}
    </div>
  );
}
