/** From the least to the most. */
export const RISK_LEVELS = ["low", "medium", "high", "critical"] as const;

export type RiskLevel = (typeof RISK_LEVELS)[number];

export type SummaryState = "pending" | "success" | "error" | "no_policy";

export interface TimelineEntry {
  title: string;
  quote: string;
  /** When the quote was on screen. Absent if the transcript does not hold it. */
  ms?: number;
}

/** What a model made of a session. */
export interface Report {
  title: string;
  /** Markdown, and not to be trusted. */
  content: string;
  risk: RiskLevel;
  needsReview: boolean;
  timeline: TimelineEntry[];
  /** Gatehouse's own warnings about how it was made. */
  notes: string[];
}

export type Headline = Pick<Report, "title" | "risk" | "needsReview"> & { sample: boolean };

export interface Summary {
  sid: string;
  state: SummaryState;
  /** Why it waits, why it failed, or why no policy matched. */
  reason?: string;
  /** Absent where someone chose the model. */
  policy?: string;
  model?: string;
  startedAt?: Date;
  finishedAt?: Date;
  /** The last one that succeeded, which stays while another is tried. */
  report?: Report;
  sample: boolean;
}
