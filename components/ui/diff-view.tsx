"use client";

import { diffArrays } from "diff";
import { useMemo, type ReactElement } from "react";
import { CodeLines, type CodeLine } from "./code-lines";
import { highlightedLines, type Token } from "./highlight";

/** Past this many differing lines the search for what is shared stops, and all is shown as replaced. */
const MAX_EDITS = 2000;

const textOf = (tokens: Token[]): string => tokens.map(({ text }) => text).join("");

function diffLines(before: string, after: string): CodeLine[] {
  const old = before ? highlightedLines(before) : [];
  const current = after ? highlightedLines(after) : [];
  const changes = diffArrays(old.map(textOf), current.map(textOf), { maxEditLength: MAX_EDITS }) ?? [
    { removed: true, added: false, count: old.length },
    { removed: false, added: true, count: current.length },
  ];
  let oldLine = 0;
  let newLine = 0;
  return changes.flatMap(({ added, removed, count }) =>
    Array.from({ length: count }, (): CodeLine => {
      if (removed) return { tokens: old[oldLine] ?? [], numbers: [++oldLine, undefined], tone: "danger", sign: "−" };
      if (added) return { tokens: current[newLine] ?? [], numbers: [undefined, ++newLine], tone: "success", sign: "+" };
      return { tokens: current[newLine] ?? [], numbers: [++oldLine, ++newLine] };
    }),
  );
}

interface DiffViewProps {
  label: string;
  /** YAML; empty for a resource that did not exist. */
  before: string;
  after: string;
  className?: string;
}

export function DiffView({ before, after, ...props }: DiffViewProps): ReactElement {
  const lines = useMemo(() => diffLines(before, after), [before, after]);
  return <CodeLines lines={lines} context={3} {...props} />;
}
