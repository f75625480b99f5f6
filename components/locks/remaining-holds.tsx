import type { ReactElement } from "react";
import { countOf } from "@/components/ui/format";
import { Link } from "@/components/ui/link";
import { Notice } from "@/components/ui/notice";
import { endOf } from "@/lib/locks/expiry";
import type { Holds } from "@/lib/server/locks/list";
import { Countdown } from "./countdown";
import { holdsPath, lockPath } from "./paths";
import { describeTargets, TargetNames } from "./target-name";

const SHOWN = 10;

/** The other locks that keep a lock's targets locked. Nothing if there are none. */
export function RemainingHolds({ holds }: { holds: readonly Holds[] }): ReactElement {
  return (
    <>
      {holds.map(({ target, entries, hidden }) => {
        const count = entries.length + hidden;
        if (count === 0) return null;
        const title = `${countOf(count, "other lock")} still ${count === 1 ? "holds" : "hold"} ${describeTargets([target])}`;
        return (
          <Notice key={target.field} tone="warning" title={title}>
            <ul>
              {entries.slice(0, SHOWN).map(({ lock }) => (
                <li key={lock.metadata.name}>
                  <Link href={lockPath(lock.metadata.name)} className="text-fg underline [&_span]:text-inherit">
                    <TargetNames target={lock.spec.target} />
                  </Link>{" "}
                  · <Countdown end={endOf(lock)} />
                  {lock.spec.message && ` · ${lock.spec.message}`}
                </li>
              ))}
              {entries.length > SHOWN && (
                <li>
                  <Link href={holdsPath(target)} className="text-fg underline">
                    See them all
                  </Link>
                </li>
              )}
              {hidden > 0 && <li>{countOf(hidden, "lock")} that your roles do not let you read</li>}
            </ul>
          </Notice>
        );
      })}
    </>
  );
}

/** Above the list of one target's locks. */
export function HoldsSummary({ holds: { target, entries, hidden } }: { holds: Holds }): ReactElement {
  const [count, name] = [entries.length + hidden, describeTargets([target])];
  const title =
    count === 0 ? `No lock holds ${name}` : `${countOf(count, "lock")} still ${count === 1 ? "holds" : "hold"} ${name}`;
  const showAll = (
    <Link href="/locks" className="text-fg underline">
      Show all locks
    </Link>
  );
  return (
    <div role="status">
      <Notice tone={count === 0 ? "success" : "warning"} title={title} action={showAll}>
        {hidden > 0 && `Your roles do not let you read ${countOf(hidden, "of them", "of them")}.`}
      </Notice>
    </div>
  );
}
