import type { ReactNode } from "react";
import { patternOf } from "@/lib/recording/text-query";

/** Text with a search's matches marked. With `lead`, no more than that many characters stand before the first. */
export function Marked({ text, query, lead = Infinity }: { text: string; query: string; lead?: number }): ReactNode {
  const pieces = text.split(new RegExp(`(${patternOf(query).source})`, "iu"));
  const before = [...pieces[0]!];
  if (pieces.length > 1 && before.length > lead) pieces[0] = `…${before.slice(-lead).join("")}`;
  return pieces.map((piece, index) =>
    index % 2 === 0 ? (
      piece
    ) : (
      <mark key={index} className="bg-warning/25 text-fg rounded-xs">
        {piece}
      </mark>
    ),
  );
}
