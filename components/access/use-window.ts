"use client";

import { useEffect, useState, type RefObject } from "react";

/** From `first` up to, but not including, `end`. */
export interface Span {
  first: number;
  end: number;
}

/** Spans move in steps of this many cells, and reach as far past each edge, so that most scrolling draws nothing. */
const STEP = 4;

function spanOf(offset: number, length: number, cell: number): Span {
  const first = Math.floor(offset / cell / STEP) * STEP;
  return { first: Math.max(0, first - STEP), end: first + Math.ceil(length / cell) + STEP };
}

export function indexesIn({ first, end }: Span, count: number): number[] {
  return Array.from({ length: Math.max(0, Math.min(end, count) - first) }, (_, index) => first + index);
}

/** Which rows and columns of square cells are in, or near, the view of a scrolling element. */
export function useWindow(scroller: RefObject<HTMLElement | null>, cell: number): { rows: Span; columns: Span } {
  const [view, setView] = useState({ rows: { first: 0, end: 0 }, columns: { first: 0, end: 0 } });

  useEffect(() => {
    const element = scroller.current!;
    function measure(): void {
      const rows = spanOf(element.scrollTop, element.clientHeight, cell);
      const next = { rows, columns: spanOf(element.scrollLeft, element.clientWidth, cell) };
      setView((current) => (JSON.stringify(current) === JSON.stringify(next) ? current : next));
    }
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    element.addEventListener("scroll", measure, { passive: true });
    return () => {
      observer.disconnect();
      element.removeEventListener("scroll", measure);
    };
  }, [scroller, cell]);

  return view;
}
