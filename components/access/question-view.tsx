"use client";

import { useMemo, type ReactElement } from "react";
import { Button, ButtonLink } from "@/components/ui/button";
import { Route } from "@/components/ui/icons";
import { Notice } from "@/components/ui/notice";
import { NothingYet } from "@/components/ui/states";
import { useUrlState } from "@/components/ui/url-state";
import { decodeJson } from "@/lib/common/json";
import { missingRoles } from "@/lib/rbac/matrix/members";
import { quotedList } from "@/lib/rbac/wording";
import { AccessList } from "./access-list";
import { accessPath, readQuestion } from "./address";
import type { Cluster } from "./cluster";
import { DecisionView } from "./decision";
import { QuestionForm } from "./question-form";
import { subjectsOf } from "./subjects";

function Introduction({ cluster }: { cluster: Cluster }): ReactElement {
  const { set } = useUrlState();
  const { members, places } = cluster.directory;
  const [member, place] = [members[0], places[0]];
  const starts = (
    <>
      {member && <ButtonLink href={accessPath({ user: member.name })}>What does {member.name} reach?</ButtonLink>}
      {place && (
        <ButtonLink href={accessPath({ resource: cluster.addressOf(place) })}>Who reaches {place.title}?</ButtonLink>
      )}
      {!(member && place) && <ButtonLink href="/import">Import users and resources</ButtonLink>}
      <Button onClick={() => set({ user: "someone", resource: "node/example" }, { push: true, shallow: true })}>
        Make up a user and a node
      </Button>
    </>
  );
  return (
    <NothingYet icon={Route} title="Choose a user, a resource, or both" action={starts} className="max-w-2xl">
      <p className="mx-auto max-w-md">
        A user shows all that they reach. A resource shows who reaches it. Both show the decision, clause by clause.
      </p>
    </NothingYet>
  );
}

export function QuestionView({ cluster }: { cluster: Cluster }): ReactElement {
  const { params } = useUrlState();
  // Paging and searching change the address too, and need not work out the answer again.
  const asked = JSON.stringify(readQuestion(params));
  const question = useMemo(() => decodeJson(asked) as ReturnType<typeof readQuestion>, [asked]);
  const subjects = useMemo(() => subjectsOf(cluster, question), [cluster, question]);
  const { member, place } = subjects;
  const pairs = useMemo(
    () => (place ? cluster.reaching(place, member && [member]) : member ? cluster.reachedBy(member) : []),
    [cluster, member, place],
  );
  const missing = member ? missingRoles(member, cluster.roles) : [];
  const pair = member && place && pairs[0];

  return (
    <>
      <QuestionForm cluster={cluster} question={question} subjects={subjects} cell={pair?.cell} />
      {missing.length > 0 && (
        <Notice tone="warning" title={`This answer leaves out ${quotedList(missing, "and")}`}>
          No role of that name is here for you to read. It might allow or deny more, and Teleport signs nobody in who
          holds a role that does not exist.
        </Notice>
      )}
      {pair ? (
        <DecisionView cluster={cluster} pair={pair} as={question.as} />
      ) : member || place ? (
        <AccessList cluster={cluster} pairs={pairs} member={member} place={place} />
      ) : (
        <Introduction cluster={cluster} />
      )}
    </>
  );
}
