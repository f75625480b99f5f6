"use client";

import { useMemo, type ReactElement } from "react";
import type { ParamChanges } from "@/components/ui/search-params";
import { useUrlState } from "@/components/ui/url-state";
import { readDestination } from "@/lib/rbac/matrix/inventory";
import { capitalized } from "@/lib/rbac/wording";
import { resourceChanges, userChanges, type Question } from "./address";
import type { Cell, Cluster } from "./cluster";
import { Picker } from "./picker";
import type { Subjects } from "./subjects";
import { WhatIfFields } from "./what-if";

interface QuestionFormProps {
  cluster: Cluster;
  question: Question;
  subjects: Subjects;
  /** The user's access to the resource, when there are both. */
  cell?: Cell;
}

export function QuestionForm({ cluster, question, subjects, cell }: QuestionFormProps): ReactElement {
  const { set } = useUrlState();
  const ask = (changes: ParamChanges): void => set(changes, { push: true, shallow: true });
  const [users, resources] = useMemo(() => {
    const { members, places } = cluster.directory;
    return [
      members.map(({ name, roles }) => ({ value: name, detail: roles.join(", ") })),
      places.map((place) => {
        const value = cluster.addressOf(place);
        return { value, detail: value.endsWith(`/${place.title}`) ? undefined : place.title };
      }),
    ];
  }, [cluster]);
  const real = cluster.findPlace(question.resource);
  const lists = cell && subjects.place ? readDestination(subjects.place).lists : [];
  const known = cell ? [...cell.grants.map(({ as }) => as), ...cell.withheld] : [];

  return (
    <section aria-label="Question" className="rounded-lg border">
      <div className="flex flex-wrap items-start gap-3 p-4">
        <Picker
          label="User"
          placeholder="Everyone"
          value={question.user}
          onChange={(user) => ask(userChanges(user))}
          suggestions={users}
          className="grow-2 basis-52"
        />
        <Picker
          label="Resource"
          placeholder="Everything"
          value={typeof real === "object" ? cluster.addressOf(real) : question.resource}
          onChange={(resource) => ask(resourceChanges(resource))}
          suggestions={resources}
          error={subjects.resourceError}
          className="grow-3 basis-72"
        />
        {lists.map(({ name, noun }) => (
          <Picker
            key={name}
            label={capitalized(noun)}
            placeholder="Not checked"
            value={question.as[name] ?? ""}
            onChange={(value) => ask({ [name]: value })}
            suggestions={[...new Set(known.flatMap((as) => as[name] ?? []))]}
            className="grow basis-36"
          />
        ))}
      </div>
      <WhatIfFields cluster={cluster} whatIf={question.whatIf} subjects={subjects} />
    </section>
  );
}
