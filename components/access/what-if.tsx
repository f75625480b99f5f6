"use client";

import { useMemo, type ReactElement, type ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { FlaskConical, Undo2 } from "@/components/ui/icons";
import { TagInput } from "@/components/ui/tag-input";
import { useUrlState } from "@/components/ui/url-state";
import { KIND_NOUNS } from "@/lib/rbac/kinds";
import { listed } from "@/lib/rbac/wording";
import type { WhatIf } from "./address";
import type { Cluster } from "./cluster";
import { toPairs, type Subjects } from "./subjects";

interface WhatIfProps {
  cluster: Cluster;
  whatIf: WhatIf;
  subjects: Subjects;
}

/** The facts that the answer rests on. Changing one asks "what if", and saves nothing. */
export function WhatIfFields({ cluster, whatIf, subjects: { member, place, madeUp } }: WhatIfProps): ReactNode {
  const { set } = useUrlState();
  const suggestions = useMemo(() => {
    const { members, places } = cluster.directory;
    return {
      roles: [...cluster.roles.keys()],
      traits: [...new Set(members.flatMap(({ traits }) => toPairs(traits)))].sort(),
      labels: [...new Set(places.flatMap(({ metadata }) => toPairs(metadata.labels)))].sort(),
    };
  }, [cluster]);
  if (!member && !place) return null;

  const field = (name: keyof WhatIf, label: string, values: readonly string[], placeholder: string): ReactElement => (
    <Field label={label} className="grow basis-64">
      <TagInput
        values={values}
        onChange={(next) => set({ [name]: JSON.stringify(next), page: undefined }, { shallow: true })}
        suggestions={suggestions[name]}
        strict={name === "roles"}
        placeholder={placeholder}
      />
    </Field>
  );
  const changed = (["roles", "traits", "labels"] as const).filter((name) => whatIf[name]);
  const invented = [...(madeUp.member ? ["user"] : []), ...(madeUp.place && place ? [KIND_NOUNS[place.kind]] : [])];
  const remarks = [
    invented.length > 0 &&
      `The ${listed(invented, "and")} ${invented.length > 1 ? "are" : "is"} made up: none has that name.`,
    changed.length > 0 && `The answer uses the ${listed(changed, "and")} as you have changed them. Nothing is saved.`,
  ].filter(Boolean);
  const reset = (): void => set({ roles: undefined, traits: undefined, labels: undefined }, { shallow: true });

  return (
    <div className="bg-subtle flex flex-col gap-2 rounded-b-[7px] border-t px-4 pt-3 pb-2">
      <div className="flex flex-wrap items-start gap-3">
        {member && field("roles", "Roles", member.roles, "Add a role")}
        {member && field("traits", "Traits", toPairs(member.traits), "name=value")}
        {place && field("labels", "Labels", toPairs(place.metadata.labels), "key=value")}
      </div>
      <div className="text-faint flex min-h-7 items-center gap-2 text-xs">
        {remarks.length > 0 && (
          <Badge tone="special">
            <FlaskConical /> What if
          </Badge>
        )}
        <p>{remarks.join(" ") || "Change any of these to see what would happen. Nothing is saved."}</p>
        {changed.length > 0 && (
          <Button size="sm" variant="ghost" onClick={reset}>
            <Undo2 /> Reset
          </Button>
        )}
      </div>
    </div>
  );
}
