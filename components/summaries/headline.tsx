import type { ReactElement } from "react";
import { Badge, Blank } from "@/components/ui/badge";
import { Eye, Sparkles } from "@/components/ui/icons";
import type { Tone } from "@/components/ui/tone";
import type { Headline, RiskLevel } from "@/lib/recording/summary";
import type { Glance } from "@/lib/server/summaries/read";

export const RISKS: Record<RiskLevel, { label: string; tone: Tone }> = {
  low: { label: "Low risk", tone: "neutral" },
  medium: { label: "Medium risk", tone: "warning" },
  high: { label: "High risk", tone: "danger" },
  critical: { label: "Critical risk", tone: "danger" },
};

export function RiskBadges({ headline: { risk, needsReview, sample } }: { headline: Headline }): ReactElement {
  return (
    <span className="inline-flex flex-wrap items-center gap-1">
      <Badge tone={RISKS[risk].tone}>{RISKS[risk].label}</Badge>
      {needsReview && (
        <Badge tone="warning">
          <Eye /> Review
        </Badge>
      )}
      {sample && <Badge tone="special">Sample</Badge>}
    </span>
  );
}

export function HeadlineText({ headline }: { headline: Headline }): ReactElement {
  return (
    <span className="inline-flex flex-wrap items-center gap-x-2 gap-y-1">
      <Sparkles className="text-special" />
      <span className="sr-only">Summary:</span>
      {headline.title}
      <RiskBadges headline={headline} />
    </span>
  );
}

/** A cell of the recordings list. */
export function GlanceCell({ glance }: { glance: Glance | undefined }): ReactElement {
  if (!glance?.headline) {
    if (glance?.state === "pending") return <Badge>Pending</Badge>;
    return glance?.state === "error" ? <Badge tone="warning">Failed</Badge> : <Blank />;
  }
  return (
    <span className="flex flex-col gap-1 py-1.5">
      <span className="truncate" title={glance.headline.title}>
        {glance.headline.title}
      </span>
      <RiskBadges headline={glance.headline} />
    </span>
  );
}
