import type { ReactElement } from "react";
import { ChipList } from "@/components/ui/badge";
import { cn } from "@/components/ui/cn";
import { countOf, formatCount } from "@/components/ui/format";
import { Card } from "@/components/ui/page";
import { Spinner } from "@/components/ui/spinner";
import type { Tally } from "@/lib/server/locks/impact";
import type { ImpactState } from "./use-impact";

function Group({ tally: { count, names }, noun, what }: { tally: Tally; noun: string; what: string }): ReactElement {
  const more = count - names.length;
  return (
    <li className="flex flex-col gap-2 px-4 py-3">
      <p className={count === 0 ? "text-faint" : undefined}>
        <span className={cn("tabular-nums", count > 0 && "font-semibold")}>{countOf(count, noun)}</span> {what}
      </p>
      {count > 0 && <ChipList items={names} />}
      {more > 0 && <p className="text-faint text-xs">and {formatCount(more)} more</p>}
    </li>
  );
}

const WITHOUT_IMPACT = {
  empty: "Choose a target to see who and what it stops.",
  working: "Working it out…",
  failed: "This could not be worked out. You can still lock.",
  current: "",
};

export function ImpactCard({ impact, status }: ImpactState): ReactElement {
  return (
    <Card flush title={<>Who and what it hits {status === "working" && <Spinner />}</>}>
      <div aria-live="polite" aria-busy={status === "working"}>
        {impact ? (
          <ul aria-label="Impact" className="divide-y">
            <Group tally={impact.users} noun="user" what="locked out" />
            {impact.usersInPart.count > 0 && (
              <Group tally={impact.usersInPart} noun="user" what="losing part of their access" />
            )}
            <Group tally={impact.sessions} noun="live session" what="hit" />
            <Group tally={impact.resources} noun="resource" what="affected" />
            <li className="text-faint px-4 py-3 text-xs">
              {impact.atLeast && "There may be more than this. "}
              Counted from the users, resources and audit log that you can see here. On a cluster, sessions are cut only
              once the lock is there too.
            </li>
          </ul>
        ) : (
          <p className="text-faint px-4 py-10 text-center">{WITHOUT_IMPACT[status]}</p>
        )}
      </div>
    </Card>
  );
}
