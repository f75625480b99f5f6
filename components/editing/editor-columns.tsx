import type { ReactElement, ReactNode } from "react";

/** An editor, and beside it what is known of its text, which stays in view. */
export function EditorColumns({ children: [editor, review] }: { children: [ReactNode, ReactNode] }): ReactElement {
  return (
    <div className="grid grid-cols-1 items-start gap-4 lg:grid-cols-[minmax(0,1fr)_clamp(20rem,38%,32rem)]">
      {editor}
      <aside
        aria-label="Review"
        className="flex flex-col gap-3 lg:sticky lg:top-16 lg:max-h-[calc(100dvh-5.5rem)] lg:overflow-y-auto"
      >
        {review}
      </aside>
    </div>
  );
}
