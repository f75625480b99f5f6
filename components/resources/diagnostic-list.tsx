import type { ReactElement } from "react";
import { cn } from "@/components/ui/cn";
import { TONE_ICON } from "@/components/ui/notice";
import { TONE_TEXT } from "@/components/ui/tone";
import type { Diagnostic } from "@/lib/resources/diagnostic";

type Shown = Diagnostic & { excerpt?: string };

interface DiagnosticListProps {
  diagnostics: readonly Shown[];
  /** For text that is in an editor. Returns nothing for a place that cannot be gone to. */
  goTo?(diagnostic: Diagnostic): (() => void) | undefined;
  /** Keeps a long list short, above something that matters more. */
  scrolls?: boolean;
  className?: string;
}

function placeOf({ file, line, column }: Diagnostic): string {
  return [file, line && `line ${line}`, column && `column ${column}`].filter(Boolean).join(", ");
}

export function DiagnosticList({ diagnostics, goTo, scrolls, className }: DiagnosticListProps): ReactElement {
  return (
    <ul
      aria-label="Problems"
      tabIndex={scrolls ? 0 : undefined}
      className={cn("divide-y", scrolls && "max-h-64 overflow-y-auto -outline-offset-2", className)}
    >
      {diagnostics.map((diagnostic, index) => {
        const { severity, message, hint, excerpt, line } = diagnostic;
        const tone = severity === "error" ? "danger" : "warning";
        const Icon = TONE_ICON[tone];
        const go = line === undefined ? undefined : goTo?.(diagnostic);
        return (
          <li key={index} className="flex gap-2.5 px-4 py-2.5">
            <Icon role="img" aria-label={severity} className={cn("mt-0.5", TONE_TEXT[tone])} />
            <div className="min-w-0 flex-1 wrap-anywhere">
              <p>{message}</p>
              {hint && <p className="text-muted">{hint}</p>}
              {go ? (
                <button type="button" onClick={go} className="link text-xs">
                  {placeOf(diagnostic)}
                </button>
              ) : (
                <p className="text-faint text-xs">{placeOf(diagnostic)}</p>
              )}
              {excerpt && (
                <code className="bg-subtle mt-1.5 block truncate rounded border px-2 py-1 text-xs">{excerpt}</code>
              )}
            </div>
          </li>
        );
      })}
    </ul>
  );
}
