"use client";

import { useState, type ReactElement, type ReactNode } from "react";
import { namesOf } from "@/components/resources/kind-names";
import { Chip } from "@/components/ui/badge";
import { countOf, formatCount } from "@/components/ui/format";
import type { Directory, Place } from "@/lib/rbac/matrix/directory";
import { listed } from "@/lib/rbac/wording";
import type { Impact, ImpactLine } from "./impact";
import { DirectionIcon } from "./proof-card";
import { Remark, ReviewCard } from "./review-card";
import type { Review } from "./use-review";

/** The first few, and a button for five times as many more. */
function Some<T>({
  items,
  first,
  children,
}: {
  items: T[];
  first: number;
  children(item: T): ReactNode;
}): ReactElement {
  const [count, setCount] = useState(first);
  return (
    <>
      {items.slice(0, count).map(children)}
      {items.length > count && (
        <button type="button" onClick={() => setCount(count * 6)} className="link w-fit text-xs font-normal">
          {formatCount(items.length - count)} more
        </button>
      )}
    </>
  );
}

function Line({
  line: { gained, kind, resources, principals },
  places,
}: {
  line: ImpactLine;
  places: Place[];
}): ReactElement {
  const { singular, plural } = namesOf(kind);
  const seenOnly = principals.length === 0 && kind !== "app";
  return (
    <div className="flex gap-2">
      <DirectionIcon gained={gained} />
      <div className="min-w-0">
        <p className="wrap-anywhere">
          {countOf(resources.length, singular, plural)}
          {principals.length > 0 && <span className="text-muted"> as </span>}
          {principals.join(", ")}
          {seenOnly && <span className="text-muted">, to see only</span>}
        </p>
        <div className="mt-1 flex flex-wrap items-center gap-1">
          <Some items={resources} first={3}>
            {(position) => <Chip key={position}>{places[position]?.title}</Chip>}
          </Some>
        </div>
      </div>
    </div>
  );
}

function Groups({ impact: { groups, holders }, places }: { impact: Impact; places: Place[] }): ReactElement {
  if (groups.length === 0) {
    const who = holders === 1 ? "the one user who holds" : `the ${formatCount(holders)} users who hold`;
    return (
      <Remark>Nothing changes on the imported resources for {who} this role, their other roles considered.</Remark>
    );
  }
  return (
    <div className="flex flex-col gap-4 px-4 py-3">
      <Some items={groups} first={4}>
        {({ users, lines }) => (
          <div key={users[0]} role="group" aria-label={listed(users, "and")} className="flex flex-col gap-2">
            <p className="flex flex-wrap items-baseline gap-x-1.5 font-medium wrap-anywhere">
              <Some items={users} first={6}>
                {(user) => <span key={user}>{user === users.at(-1) ? user : `${user},`}</span>}
              </Some>
            </p>
            {lines.map((line, index) => (
              <Line key={index} line={line} places={places} />
            ))}
          </div>
        )}
      </Some>
    </div>
  );
}

export function ImpactCard({ review, directory }: { review: Review<"impact">; directory: Directory }): ReactElement {
  const { run, value, stale } = review;
  const affected = value?.groups.reduce((sum, { users }) => sum + users.length, 0) ?? 0;
  const summary = value && `${formatCount(affected)} of ${countOf(value.holders, "holder")}`;
  return (
    <ReviewCard title="Who is affected" summary={summary} run={run} stale={stale}>
      {value?.holders === 0 ? (
        <Remark>No imported user holds this role.</Remark>
      ) : (
        value && <Groups impact={value} places={directory.places} />
      )}
      {directory.restricted.length > 0 && (
        <p className="text-warning border-t px-4 py-2 text-xs">
          This may be incomplete: you may not read all{" "}
          {listed(
            directory.restricted.map((kind) => namesOf(kind).plural),
            "and",
          )}
          .
        </p>
      )}
    </ReviewCard>
  );
}
