import type { ReactElement } from "react";
import { formatCount } from "./format";

interface ResultCountProps {
  count: number;
  /** It is the answer to a search, and not the size of the whole list. */
  searched: boolean;
}

/** Beside a list's title. A screen reader says it when a search changes it. */
export function ResultCount({ count, searched }: ResultCountProps): ReactElement {
  return (
    <span role="status">
      {formatCount(count)}
      {searched && " found"}
    </span>
  );
}
