"use client";

import type { ReactElement } from "react";
import { CopyButton } from "@/components/ui/copy";
import type { Side, Witness } from "@/lib/prover/types";
import { toJson } from "@/lib/resources/json";
import { RequestFacts } from "./request-facts";
import type { RoleText } from "./role-text";
import { Trace } from "./trace";

export type Sides = Record<Side, { title: string; roles: RoleText[] }>;

interface WitnessCardProps {
  witness: Witness;
  sides: Sides;
  /** Leads in to the example. The default is "Only with" the side that allows it. */
  heading?: string;
}

/** A request on which two sides differ, with what each makes of it side by side. */
export function WitnessCard({ witness, sides, heading }: WitnessCardProps): ReactElement {
  const { allowedBy, description, decisions, ...request } = witness;
  const title = heading ?? `Only with ${sides[allowedBy].title}`;
  return (
    <article aria-label={title} className="@container overflow-clip rounded-lg border">
      <header className="flex flex-col gap-3 border-b p-4">
        <div className="flex items-start justify-between gap-3">
          <h3 className="text-base wrap-anywhere">
            <span className="font-semibold">{title}:</span> {description}.
          </h3>
          <div className="-my-1 -mr-2">
            <CopyButton text={() => toJson(request, 2)} label="Copy this example as JSON" />
          </div>
        </div>
        <RequestFacts request={request} />
      </header>
      <div className="grid @max-2xl:divide-y @2xl:grid-cols-2 @2xl:divide-x">
        {(["first", "second"] as const).map((side) => (
          <Trace
            key={side}
            {...sides[side]}
            decision={decisions[side]}
            className="@2xl:row-span-2 @2xl:grid-rows-subgrid"
          />
        ))}
      </div>
    </article>
  );
}
