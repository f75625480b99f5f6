"use client";

import { useMemo, type ReactElement } from "react";
import { Trace } from "@/components/prover/trace";
import { resourcePath } from "@/components/resources/paths";
import { Chip } from "@/components/ui/badge";
import { Link } from "@/components/ui/link";
import { Notice } from "@/components/ui/notice";
import { Card } from "@/components/ui/page";
import { useUrlState } from "@/components/ui/url-state";
import { LimitError } from "@/lib/language/errors";
import { explainAccess, readAttempt } from "@/lib/rbac/access";
import { KIND_NOUNS } from "@/lib/rbac/kinds";
import { describePrincipals } from "@/lib/rbac/matrix/identities";
import { readDestination } from "@/lib/rbac/matrix/inventory";
import { holderOf } from "@/lib/rbac/matrix/members";
import { sessionTerms } from "@/lib/rbac/session-terms";
import type { Principals } from "@/lib/rbac/types";
import { listed } from "@/lib/rbac/wording";
import type { Lock } from "@/lib/resources/lock";
import { principalChanges } from "./address";
import { unlessPastLimits, type Cluster, type Pair } from "./cluster";
import { LockReason } from "./lock-reason";
import { SessionTermsCard } from "./session-terms";

function RoleLinks({ names }: { names: readonly string[] }): ReactElement {
  return (
    <span className="flex flex-wrap gap-x-2">
      {names.map((name) => (
        <Link key={name} href={resourcePath("role", name)} className="link">
          {name}
        </Link>
      ))}
    </span>
  );
}

function Identities({ cell, isLocked }: Pick<Pair, "cell"> & { isLocked(as: Principals): boolean }): ReactElement {
  const { href } = useUrlState();
  const rows = [...cell.grants, ...cell.withheld.map((as) => ({ as, roles: undefined }))];
  return (
    <Card title="Can connect as">
      <ul className="flex max-h-72 flex-col gap-2 overflow-y-auto">
        {rows.map(({ as, roles }) => (
          <li key={describePrincipals(as)} className="flex items-baseline justify-between gap-4">
            <Link href={href(principalChanges(as))} scroll={false} className="min-w-0">
              <Chip className={roles ? "hover:bg-fill" : "text-faint hover:bg-fill line-through"}>
                {describePrincipals(as)}
              </Chip>
            </Link>
            {roles ? (
              <RoleLinks names={roles} />
            ) : (
              <span className="text-danger">{isLocked(as) ? "locked" : "denied"}</span>
            )}
          </li>
        ))}
      </ul>
    </Card>
  );
}

interface DecisionProps {
  cluster: Cluster;
  pair: Pair;
  as: Principals;
}

export function DecisionView({ cluster, pair: { member, place, cell }, as: asked }: DecisionProps): ReactElement {
  const { lists } = readDestination(place);
  const answer = useMemo(() => {
    const { user, roles } = holderOf(member, cluster.roles);
    const as = Object.fromEntries(
      readDestination(place).lists.flatMap(({ name }) => (asked[name] ? [[name, asked[name]]] : [])),
    );
    const request = { user, resource: place, ...as };
    return unlessPastLimits(() => {
      const decision = explainAccess(roles, request);
      const texts = roles.map(({ metadata }) => cluster.roleText(metadata.name));
      return { decision, texts, as, terms: decision.allowed ? sessionTerms(roles, readAttempt(request)) : undefined };
    });
  }, [cluster, member, place, asked]);
  if (answer instanceof LimitError) {
    return (
      <Notice tone="warning" title="Undecided">
        One of the user&apos;s roles is past Gatehouse&apos;s limits: {answer.message}.
      </Notice>
    );
  }

  const { decision, texts, as, terms } = answer;
  const who = describePrincipals(as);
  const onlySeeing = !who && lists.length > 0;
  const question = (verb: string): string => `Can ${member.name} ${verb} ${place.title}${who && ` as ${who}`}?`;
  const title = question(onlySeeing ? "see" : "reach");
  const locksAs = (login?: string): Lock[] => cluster.locks.on(member, place, login);
  // Where no login is asked about and all of them are locked, their locks are the reason.
  const logins = cell.status === "locked" && !who ? cell.withheld.map(({ login }) => login) : [];
  const locks = [...new Set([as.login, ...logins].flatMap(locksAs))];
  const deciding = [...new Set(decision.reasons.filter(({ decisive }) => decisive).map(({ role }) => role))];
  const held = deciding.length > 0 ? deciding : texts.map(({ name }) => name);

  return (
    <div className="grid items-start gap-4 lg:grid-cols-[minmax(0,1fr)_24rem]">
      <div className="flex min-w-0 flex-col gap-4">
        {cell.status === "visible" && (
          <Notice tone="warning" title={`${member.name} sees this ${KIND_NOUNS[place.kind]}, but cannot connect to it`}>
            No role that selects it gives a{" "}
            {listed(
              lists.map(({ noun }) => noun),
              lists[0]?.pooled ? "or" : "and",
            )}{" "}
            that works.
          </Notice>
        )}
        <div aria-live="polite" className="flex flex-col gap-4">
          {locks.length > 0 && <LockReason title={question("reach")} locks={locks} />}
          <Trace
            heading="h2"
            title={locks.length > 0 ? "By the roles alone" : title}
            decision={decision}
            roles={texts}
            className="overflow-clip rounded-lg border"
          />
        </div>
      </div>
      <div className="flex min-w-0 flex-col gap-4">
        {cell.grants.length + cell.withheld.length > 0 && (
          <Identities cell={cell} isLocked={({ login }) => locksAs(login).length > 0} />
        )}
        {terms && cell.status === "allowed" && locks.length === 0 && (
          <SessionTermsCard kind={place.kind} terms={terms} />
        )}
        {held.length > 0 && (
          <Card title="Deciding roles">
            <RoleLinks names={held} />
          </Card>
        )}
      </div>
    </div>
  );
}
