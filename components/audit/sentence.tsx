import type { ReactElement } from "react";
import { describeEvent } from "@/lib/audit/describe";
import type { AuditEvent } from "@/lib/audit/event";
import { escapeControls } from "@/lib/resources/diagnostic";
import { SentenceParts, type Part } from "./sentence-parts";

/** Values stand out from our own words, so that one cannot pose as part of the sentence. */
export function partsOf(event: AuditEvent): Part[] {
  return describeEvent(event).map(({ text, field }): Part =>
    field === undefined ? text : [field, escapeControls(text.replace(/[ \t\r\n]+/g, " "))],
  );
}

export function Sentence({ event }: { event: AuditEvent }): ReactElement {
  return <SentenceParts parts={partsOf(event)} />;
}
