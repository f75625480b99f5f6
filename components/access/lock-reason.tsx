import type { ReactElement } from "react";
import { lockPath } from "@/components/locks/paths";
import { DecisionBadge } from "@/components/prover/trace";
import { Lock as LockIcon } from "@/components/ui/icons";
import { Link } from "@/components/ui/link";
import { RelativeTime } from "@/components/ui/time";
import { endOf } from "@/lib/locks/expiry";
import { inForceMessage } from "@/lib/locks/message";
import type { Lock } from "@/lib/resources/lock";

/** The answer, where locks settle it before any role is looked at. */
export function LockReason({ title, locks }: { title: string; locks: readonly Lock[] }): ReactElement {
  return (
    <section aria-label={title} className="flex flex-col gap-3 rounded-lg border p-4">
      <header>
        <div className="flex items-start justify-between gap-3">
          <h2 className="font-medium wrap-anywhere">{title}</h2>
          <DecisionBadge allowed={false} />
        </div>
        <p className="text-muted">A lock refuses it, whatever the roles say.</p>
      </header>
      <ul className="flex flex-col gap-2">
        {locks.map((lock) => (
          <li key={lock.metadata.name} className="flex gap-2">
            <LockIcon className="text-danger mt-[3px] size-3.5" />
            <p className="min-w-0 wrap-anywhere">
              {inForceMessage(lock)}
              <span className="text-faint block text-xs">
                {endOf(lock) === Infinity ? (
                  "No expiry"
                ) : (
                  <>
                    Ends <RelativeTime time={endOf(lock)} />
                  </>
                )}{" "}
                ·{" "}
                <Link href={lockPath(lock.metadata.name)} className="link">
                  See where it is enforced
                </Link>
              </span>
            </p>
          </li>
        ))}
      </ul>
    </section>
  );
}
