import { RISK_LEVELS, type Report } from "@/lib/recording/summary";
import type { InferenceModel } from "@/lib/resources/inference";
import type { Recording } from "@/lib/server/recordings/stored";
import { ApiFailure } from "./api-failure";
import type { Ask } from "./ask";
import { mergingPrompt, transcriptPrompt } from "./prompts";
import { verifyTimeline } from "./quotes";
import { formatLines, packed, splitIntoParts, type Line } from "./transcript";

/** How often a part that overflows the context is cut in half. */
const MAX_HALVINGS = 3;
const CUT_NOTE =
  "The server counted far fewer tokens than were sent, so the model may have seen only some of the transcript.";

function reportOf(answer: Awaited<ReturnType<Ask>>, lines: readonly Line[]): Report {
  return {
    title: answer.title,
    content: answer.summary,
    risk: answer.risk_level,
    needsReview: answer.needs_review,
    timeline: verifyTimeline(answer.timeline, lines),
    notes: answer.inputSeemsCut ? [CUT_NOTE] : [],
  };
}

const digestOf = ({ title, content, risk }: Report): string =>
  JSON.stringify({ title, summary: content, risk_level: risk });

export async function summarize(ask: Ask, model: InferenceModel, recording: Recording, lines: Line[]): Promise<Report> {
  async function readParts(parts: Line[][], halvings: number): Promise<Report[]> {
    const reports: Report[] = [];
    for (const part of parts) {
      const text = formatLines(part);
      try {
        reports.push(reportOf(await ask(transcriptPrompt(recording, text, parts.length > 1)), part));
      } catch (error) {
        const overflowed = error instanceof ApiFailure && error.remedy === "less input";
        if (!overflowed || !model.inParts || halvings === MAX_HALVINGS) throw error;
        reports.push(...(await readParts(splitIntoParts(part, Buffer.byteLength(text) * 0.55), halvings + 1)));
      }
    }
    return reports;
  }

  /** What any part found stands, however the model words the whole. */
  async function merge(parts: Report[]): Promise<Report> {
    if (parts.length === 1) return parts[0]!;
    const whole = reportOf(await ask(mergingPrompt(recording, parts.map(digestOf))), []);
    const all = [whole, ...parts];
    return {
      ...whole,
      risk: RISK_LEVELS.findLast((level) => all.some(({ risk }) => risk === level))!,
      needsReview: all.some(({ needsReview }) => needsReview),
      timeline: parts.flatMap(({ timeline }) => timeline),
      notes: [...new Set(all.flatMap(({ notes }) => notes))],
    };
  }

  let reports = await readParts(splitIntoParts(lines, model.maxSessionBytes), 0);
  const notes = [
    reports.length > 1 && `The session was long, so the model read it in ${reports.length} parts.`,
    recording.damage.length > 0 && "The recording is not the whole session, so neither is this summary.",
  ].filter((note) => note !== false);
  while (reports.length > 1) {
    const groups = packed(reports, (report) => Buffer.byteLength(digestOf(report)), model.maxSessionBytes, 2);
    reports = [];
    for (const group of groups) reports.push(await merge(group));
  }
  return { ...reports[0]!, notes: [...notes, ...reports[0]!.notes] };
}
