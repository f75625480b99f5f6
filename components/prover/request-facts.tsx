import type { ReactElement, ReactNode } from "react";
import { Chip, LabelList } from "@/components/ui/badge";
import { readAttempt, type AccessRequest } from "@/lib/rbac/access";
import { KIND_NOUNS } from "@/lib/rbac/kinds";
import { capitalized } from "@/lib/rbac/wording";
import { escapeControls } from "@/lib/resources/diagnostic";
import { resourceLabels } from "@/lib/resources/labels";
import { fieldOf } from "@/lib/resources/value";

type Fact = [name: string, value: ReactNode];

/** A difference may hang on a line break or a trailing space, which must then be seen. */
function visible(text: string): string {
  return /^\s|\s$|\p{C}/u.test(text) ? escapeControls(JSON.stringify(text)) : text;
}

function Labelled({ name, labels, none }: { name: string; labels: [string, string][]; none: string }): ReactElement {
  return (
    <>
      <span>{name}</span>{" "}
      {labels.length > 0 ? (
        <LabelList labels={Object.fromEntries(labels)} />
      ) : (
        <span className="text-faint">{none}</span>
      )}
    </>
  );
}

function resourceFact(name: string, labels: ReadonlyMap<string, string>): Fact {
  return [
    "Resource",
    <Labelled
      key="resource"
      name={name}
      labels={[...labels].map(([key, value]) => [key, visible(value)])}
      none="with no labels"
    />,
  ];
}

function targetFacts(request: AccessRequest): Fact[] {
  const { resource, verb } = request;
  if (verb !== undefined) {
    return [
      resourceFact(String(fieldOf(resource, "kind")), resourceLabels(resource)),
      ["Verb", <Chip key="verb">{verb}</Chip>],
    ];
  }
  const { target, principals } = readAttempt(request);
  return [
    resourceFact([target.protocol, KIND_NOUNS[target.kind]].filter(Boolean).join(" "), target.labels),
    ...principals.map(({ list, value }): Fact => [
      capitalized(list.noun),
      <Chip key={list.name}>{visible(value) || '""'}</Chip>,
    ]),
  ];
}

/** Who asks for what: the user with their traits, the resource with its labels, and the login or verb. */
export function RequestFacts({ request }: { request: AccessRequest }): ReactElement {
  const { name, traits, type } = request.user;
  const held = Object.entries(traits ?? {}).map(([trait, values]): [string, string] => [
    trait,
    (values ?? []).map(visible).join(", "),
  ]);
  const user = (
    <Labelled name={type ? `${visible(name)} (${type})` : visible(name)} labels={held} none="with no traits" />
  );
  const facts: Fact[] = [["User", user], ...targetFacts(request)];
  if (request.otherRoles) facts.push(["Also holds", "another role that grants this"]);
  return (
    <dl className="flex flex-wrap gap-x-10 gap-y-3">
      {facts.map(([term, value]) => (
        <div key={term} className="min-w-0">
          <dt className="text-faint mb-0.5 text-xs">{term}</dt>
          <dd className="flex flex-wrap items-center gap-x-1.5 gap-y-1 wrap-anywhere">{value}</dd>
        </div>
      ))}
    </dl>
  );
}
