"use client";

import { useMemo, type ReactElement } from "react";
import { CodeLines } from "./code-lines";
import { highlightedLines, plainLines } from "./highlight";
import type { Tone } from "./tone";

export interface LineMark {
  /** Counted from 1. */
  line: number;
  endLine?: number;
  tone: Tone;
  note?: string;
}

interface YamlViewProps {
  label: string;
  /** YAML or JSON. */
  text: string;
  /** Text of another language, left uncoloured. */
  plain?: boolean;
  /** Where marks overlap, the first wins. */
  marks?: LineMark[];
  /** Folds what is further than this many lines from a mark. */
  context?: number;
  /** It has no border or height of its own: put it in a flush `Card`, or pass `rounded-md border max-h-96`. */
  className?: string;
}

export function YamlView({ text, plain, marks = [], ...props }: YamlViewProps): ReactElement {
  const highlighted = useMemo(() => (plain ? plainLines(text) : highlightedLines(text)), [text, plain]);
  const lines = highlighted.map((tokens, index) => {
    const number = index + 1;
    const mark = marks.find(({ line, endLine = line }) => line <= number && number <= endLine);
    return { tokens, numbers: [number], tone: mark?.tone, note: mark?.line === number ? mark.note : undefined };
  });
  return <CodeLines lines={lines} {...props} />;
}
