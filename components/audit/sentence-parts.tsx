"use client";

import type { ReactElement } from "react";

const CODE_FIELDS = new Set(["command", "path", "argv", "db_query", "request_path", "event"]);
const REASON_FIELDS = new Set(["error", "exitError", "reason", "message"]);

function classOf(field: string): string | undefined {
  if (CODE_FIELDS.has(field)) return "text-fg bg-fill rounded px-1 py-px font-mono text-xs";
  if (REASON_FIELDS.has(field)) return undefined;
  return field === "user" ? "text-fg font-medium" : "text-fg";
}

/** Our own words, or a field of the event with its value. */
export type Part = string | [field: string, text: string];

/** A client component, so that the server sends a page of sentences as text and not as markup. */
export function SentenceParts({ parts }: { parts: Part[] }): ReactElement {
  return (
    <span className="text-muted">
      {parts.map((part, index) =>
        typeof part === "string" ? (
          part
        ) : (
          <bdi key={index} className={classOf(part[0])}>
            {part[1]}
          </bdi>
        ),
      )}
    </span>
  );
}
