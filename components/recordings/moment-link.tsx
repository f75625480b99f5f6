"use client";

import { useEffect, useEffectEvent, type ComponentProps, type ReactElement } from "react";
import { Link } from "@/components/ui/link";
import { recordingPath } from "./paths";

const SEEK_EVENT = "gatehouse:seek";

/** Makes a player answer the `MomentLink`s on its page. */
export function useMomentLinks(seek: (ms: number) => void): void {
  const onSeek = useEffectEvent((event: Event) => {
    event.preventDefault();
    seek((event as CustomEvent<number>).detail);
  });
  useEffect(() => {
    const listener = (event: Event): void => onSeek(event);
    addEventListener(SEEK_EVENT, listener);
    return () => removeEventListener(SEEK_EVENT, listener);
  }, []);
}

type MomentLinkProps = { sid: string; ms: number } & Pick<ComponentProps<"a">, "className" | "children">;

/** A link to a moment of the recording on this page. A player that is there already just goes to it. */
export function MomentLink({ sid, ms, ...props }: MomentLinkProps): ReactElement {
  return (
    <Link
      href={recordingPath(sid, { ms })}
      replace
      scroll={false}
      onNavigate={(event) => {
        if (!dispatchEvent(new CustomEvent(SEEK_EVENT, { detail: ms, cancelable: true }))) event.preventDefault();
      }}
      {...props}
    />
  );
}
