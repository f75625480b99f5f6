import type { ReactElement } from "react";
import { describeEvent } from "@/lib/audit/describe";
import type { AuditEvent } from "@/lib/audit/event";
import { escapeControls } from "@/lib/resources/diagnostic";

const CODE_FIELDS = new Set(["command", "path", "argv", "db_query", "request_path", "event"]);
const REASON_FIELDS = new Set(["error", "exitError", "reason", "message"]);

function classOf(field: string): string | undefined {
  if (CODE_FIELDS.has(field)) return "text-fg bg-fill rounded px-1 py-px font-mono text-xs";
  if (REASON_FIELDS.has(field)) return undefined;
  return field === "user" ? "text-fg font-medium" : "text-fg";
}

/** Values stand out from our own words, so that one cannot pose as part of the sentence. */
export function Sentence({ event }: { event: AuditEvent }): ReactElement {
  return (
    <span className="text-muted">
      {describeEvent(event).map(({ text, field }, index) =>
        field === undefined ? (
          text
        ) : (
          <bdi key={index} className={classOf(field)}>
            {escapeControls(text.replace(/[ \t\r\n]+/g, " "))}
          </bdi>
        ),
      )}
    </span>
  );
}
