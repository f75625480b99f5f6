import type { ReactElement } from "react";

export function Logo(): ReactElement {
  return (
    <span className="flex items-center gap-2 text-base font-semibold tracking-tight">
      <svg viewBox="5 5 14 14" aria-hidden className="size-4 fill-current">
        <path d="M5 5h3v2.5h2.5V5h3v2.5H16V5h3v14h-4.25v-4.5a2.75 2.75 0 0 0-5.5 0V19H5z" />
      </svg>
      Gatehouse
    </span>
  );
}
