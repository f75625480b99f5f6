import type { ReactElement } from "react";
import { KIND_LABELS } from "./kind-label";
import type { Outline } from "./outline";
import { recordingPath } from "./paths";

/** A background, so that one that may not be read leaves an empty frame and no broken image. */
export function Thumbnail({ recording: { sid, state, kind, eventCount } }: { recording: Outline }): ReactElement {
  const Icon = KIND_LABELS[kind].icon;
  const hasPicture = state === "ready" && eventCount > 1;
  return (
    <span
      aria-hidden
      className="bg-canvas text-faint grid aspect-video w-28 shrink-0 place-items-center rounded border bg-cover max-sm:hidden"
      style={hasPicture ? { backgroundImage: `url("${recordingPath(sid)}/thumbnail")` } : undefined}
    >
      {!hasPicture && <Icon />}
    </span>
  );
}
