"use client";

import { memo, useEffect, useRef, type ReactElement } from "react";
import { cn } from "@/components/ui/cn";
import { formatOffset } from "@/lib/recording/offset";
import { Marked } from "./marked";
import { MOMENT_TYPES, type Moment } from "./moments";
import { usePlayerState, type AnyPlayer } from "./use-player";

interface RowProps {
  moment: Moment;
  query: string;
  isCurrent: boolean;
  onPick(moment: Moment): void;
}

const Row = memo(function Row({ moment, query, isCurrent, onPick }: RowProps): ReactElement {
  const { name, icon: Icon, isCode } = MOMENT_TYPES[moment.type];
  return (
    <li aria-current={isCurrent || undefined} className="[contain-intrinsic-size:auto_2rem] [content-visibility:auto]">
      <button
        type="button"
        onClick={() => onPick(moment)}
        className={cn(
          "flex w-full items-start gap-2 px-3 py-1.5 text-left -outline-offset-2",
          isCurrent ? "bg-accent-soft" : "hover:bg-subtle",
        )}
      >
        <span className="text-faint min-w-8 shrink-0 text-xs leading-5 tabular-nums">{formatOffset(moment.ms)}</span>
        {moment.type !== "hit" && (
          <span
            title={name}
            className={cn(
              "mt-[3px]",
              moment.failed ? "text-danger" : moment.type === "person" ? "text-special" : "text-faint",
            )}
          >
            <Icon className="size-3.5!" role="img" aria-label={name} />
          </span>
        )}
        <span className="min-w-0 wrap-anywhere">
          <span className={cn("line-clamp-3", isCode && "font-mono text-xs leading-5")}>
            <Marked text={moment.text} query={query} lead={30} />
          </span>
          {moment.detail && (
            <span className={cn("block text-xs", moment.failed ? "text-danger" : "text-faint")}>{moment.detail}</span>
          )}
        </span>
      </button>
    </li>
  );
});

interface TimelineProps extends Pick<RowProps, "query" | "onPick"> {
  player: AnyPlayer | undefined;
  moments: Moment[];
  /** Several moments can share a millisecond. */
  picked: Moment | undefined;
}

/** Follows the player, and leads it on a click. */
export function Timeline({ player, moments, picked, query, onPick }: TimelineProps): ReactElement {
  const list = useRef<HTMLOListElement>(null);
  const current = usePlayerState(player, ({ ms }) =>
    picked?.ms === ms && moments.includes(picked)
      ? moments.indexOf(picked)
      : moments.findLastIndex((moment) => moment.ms <= ms),
  );

  useEffect(() => {
    const [element, row] = [list.current, list.current?.children[current] as HTMLElement | undefined];
    if (!element || !row || element.matches(":hover")) return;
    const top = row.offsetTop - element.scrollTop;
    // `scrollIntoView` would move the page as well.
    if (top < 0 || top + row.offsetHeight > element.clientHeight)
      element.scrollTop = row.offsetTop - element.clientHeight / 3;
  }, [current]);

  return (
    <ol
      ref={list}
      aria-label={query ? "Matches" : "Timeline"}
      className="relative min-h-0 flex-1 overflow-y-auto py-1 empty:hidden"
    >
      {moments.map((moment, index) => (
        <Row key={index} moment={moment} query={query} isCurrent={index === current} onPick={onPick} />
      ))}
    </ol>
  );
}
