"use client";

import { useState, type ReactElement } from "react";
import { cn } from "./cn";
import { foldRuns } from "./folds";
import { countOf } from "./format";
import { hangingIndent, type Token } from "./highlight";
import { UnfoldVertical } from "./icons";
import { TONE_FILL, TONE_TEXT, type Tone } from "./tone";

export interface CodeLine {
  tokens: Token[];
  /** The gutter: one number, or the old and the new one. */
  numbers: (number | undefined)[];
  tone?: Tone;
  sign?: string;
  /** Says in words why the line is marked. */
  note?: string;
}

function Line({ line: { tokens, numbers, tone, sign, note } }: { line: CodeLine }): ReactElement {
  const hang = hangingIndent(tokens.map(({ text }) => text).join(""));
  return (
    <div
      data-marked={tone}
      className={cn(
        "flex border-l-2 border-transparent pr-3",
        tone && [TONE_FILL[tone], TONE_TEXT[tone], "border-current"],
      )}
    >
      {numbers.map((number, index) => (
        <span
          key={index}
          aria-hidden
          data-number={number}
          className={cn("w-9 shrink-0 pr-1 text-right before:content-[attr(data-number)]", !tone && "text-faint")}
        />
      ))}
      <span className={cn("shrink-0 text-center select-none", numbers.length > 1 ? "w-6" : "w-3")}>{sign}</span>
      <span
        style={{ paddingLeft: `${hang}ch`, textIndent: `-${hang}ch` }}
        className="text-fg min-h-5 min-w-0 flex-1 wrap-anywhere whitespace-pre-wrap"
      >
        {tokens.map(({ text, className }, index) => (
          <span key={index} className={className}>
            {text}
          </span>
        ))}
      </span>
      {note && (
        <span className="text-2xs max-w-[45%] pl-3 text-right font-sans leading-5 font-medium select-none">{note}</span>
      )}
    </div>
  );
}

function Lines({ lines, folded }: { lines: CodeLine[]; folded: boolean }): ReactElement | ReactElement[] {
  const [opened, setOpened] = useState(false);
  if (opened || !folded) return lines.map((line, index) => <Line key={index} line={line} />);
  return (
    <button
      type="button"
      onClick={() => setOpened(true)}
      className="text-2xs text-faint hover:bg-fill hover:text-fg flex h-5 w-full items-center gap-3.5 pl-6 font-sans -outline-offset-2"
    >
      <UnfoldVertical className="size-3" />
      {countOf(lines.length, "more line")}
    </button>
  );
}

interface CodeLinesProps {
  label: string;
  lines: CodeLine[];
  /** Folds what is further than this many lines from a marked one. */
  context?: number;
  className?: string;
}

export function CodeLines({ label, lines, context, className }: CodeLinesProps): ReactElement {
  const marked = lines.map((line) => line.tone !== undefined);
  const runs =
    context !== undefined && marked.includes(true)
      ? foldRuns(marked, context)
      : [{ start: 0, end: lines.length, folded: false }];
  return (
    <div
      role="group"
      aria-label={label}
      tabIndex={0}
      className={cn("bg-subtle overflow-y-auto py-2 font-mono text-xs leading-5 -outline-offset-2", className)}
    >
      {runs.map(({ start, end, folded }) => (
        <Lines key={`${start}-${end}`} lines={lines.slice(start, end)} folded={folded} />
      ))}
    </div>
  );
}
