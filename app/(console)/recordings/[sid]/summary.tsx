import type { ReactNode } from "react";
import { summarizeRecording } from "@/app/(console)/summaries/actions";
import { HeadlineText } from "@/components/summaries/headline";
import { SummarizeButton } from "@/components/summaries/summarize-button";
import { SummaryCard } from "@/components/summaries/summary-card";
import { Notice } from "@/components/ui/notice";
import type { Context } from "@/lib/server/context";
import { isServiceError } from "@/lib/server/errors";
import type { Recording } from "@/lib/server/recordings/stored";
import { allResources, listableKinds } from "@/lib/server/resources/queries";
import { isSummarizedKind } from "@/lib/server/summaries/policies";
import { getSummary } from "@/lib/server/summaries/read";
import { maySummarize } from "@/lib/server/summaries/request";

/** A line for above the player, and a card for beside it. */
export async function summaryOf(
  context: Context,
  { sid, kind, state }: Recording,
): Promise<{ headline?: ReactNode; card?: ReactNode }> {
  if (state !== "ready") return {};
  const mayAsk = isSummarizedKind(kind) && maySummarize(context.actor);
  const models =
    mayAsk && listableKinds(context.actor).includes("inference_model")
      ? await allResources(context, "inference_model")
      : [];
  const button = (again: boolean): ReactNode =>
    mayAsk && (
      <SummarizeButton sid={sid} again={again} models={models.map(({ name }) => name)} summarize={summarizeRecording} />
    );
  try {
    const summary = await getSummary(context, sid);
    const { report, sample } = summary;
    return {
      headline: report && (
        <a href="#summary" className="hover:text-fg">
          <HeadlineText headline={{ ...report, sample }} />
        </a>
      ),
      card: (
        <SummaryCard summary={summary} action={summary.state !== "pending" && button(summary.state !== "no_policy")} />
      ),
    };
  } catch (error) {
    if (!isServiceError(error, "unavailable")) throw error;
    return {
      card: (
        <Notice tone="warning" action={button(true)}>
          <p className="first-letter:uppercase">{error.message}.</p>
        </Notice>
      ),
    };
  }
}
