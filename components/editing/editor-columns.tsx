"use client";

import { useRef, type ReactElement, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { landOn } from "@/components/ui/focus";
import { ArrowDown } from "@/components/ui/icons";

interface EditorColumnsProps {
  /** Offers a way down to the review, where the screen is too narrow to have it beside a long form. */
  offerJump?: boolean;
  children: [editor: ReactNode, review: ReactNode];
}

/** An editor, and beside it what is known of its text, which stays in view. */
export function EditorColumns({ offerJump, children: [editor, review] }: EditorColumnsProps): ReactElement {
  const aside = useRef<HTMLElement>(null);

  function jump(): void {
    if (!aside.current) return;
    landOn(aside.current);
    aside.current.scrollIntoView();
  }

  return (
    <div className="grid grid-cols-1 items-start gap-4 lg:grid-cols-[minmax(0,1fr)_clamp(20rem,38%,32rem)]">
      <div>
        {editor}
        {offerJump && (
          <Button
            variant="primary"
            onClick={jump}
            className="shadow-raised sticky bottom-4 z-10 mx-auto mt-3 flex lg:hidden"
          >
            <ArrowDown /> See what this does
          </Button>
        )}
      </div>
      <aside
        ref={aside}
        aria-label="Review"
        className="flex flex-col gap-3 lg:sticky lg:top-16 lg:max-h-[calc(100dvh-5.5rem)] lg:overflow-y-auto"
      >
        {review}
      </aside>
    </div>
  );
}
