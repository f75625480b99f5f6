import type { ReactElement, ReactNode } from "react";
import { Badge, Chip, ChipList } from "@/components/ui/badge";
import { ArrowRight, Check, Minus, TriangleAlert } from "@/components/ui/icons";
import { Card, Facts } from "@/components/ui/page";
import type { Identity } from "@/lib/oidc/identity";
import type { RuleStep } from "@/lib/oidc/login-rules/apply";

const SHOWN = 40;

function Values({ values }: { values: readonly string[] }): ReactElement {
  const more = values.length > SHOWN ? [`and ${values.length - SHOWN} more`] : [];
  return <ChipList items={[...values.slice(0, SHOWN).map((value) => value || '""'), ...more]} />;
}

function Explanation({ children }: { children: ReactNode }): ReactElement {
  return (
    <p className="text-muted mt-1 flex gap-1.5 text-xs wrap-anywhere">
      <TriangleAlert className="text-warning mt-px size-3.5" />
      <span className="first-letter:uppercase">{children}</span>
    </p>
  );
}

function ClaimsCard({ identity: { claims, dropped } }: { identity: Identity }): ReactElement {
  const items = Object.entries(claims).map(([name, value]): [string, ReactNode] => {
    const drop = dropped.find(({ claim }) => claim === name);
    return [
      name,
      drop ? (
        <div key={name}>
          <span className="flex items-center gap-1.5">
            <code className="text-muted truncate text-xs">{JSON.stringify(value).slice(0, 300)}</code>
            <Badge>{drop.partly ? "partly dropped" : "dropped"}</Badge>
          </span>
          <p className="text-faint text-xs first-letter:uppercase">{drop.reason}</p>
        </div>
      ) : (
        <Values key={name} values={[value].flat() as string[]} />
      ),
    ];
  });
  return (
    <Card title="Claims">
      <Facts items={items} />
    </Card>
  );
}

function RuleRow({ step: { name, priority, changes, error } }: { step: RuleStep }): ReactElement {
  return (
    <li className="flex flex-col gap-1.5 px-4 py-2.5">
      <p className="flex items-center gap-2">
        <span className="truncate font-medium">{name}</span>
        <span className="text-faint text-xs">priority {priority}</span>
        {error ? <Badge tone="danger">failed</Badge> : changes.length === 0 && <Badge>changes nothing</Badge>}
      </p>
      {error && <Explanation>{error}</Explanation>}
      {changes.flatMap(({ trait, added, removed }) =>
        (["adds", "removes"] as const).map((verb) => {
          const values = verb === "adds" ? added : removed;
          return (
            values.length > 0 && (
              <div key={`${verb} ${trait}`} className="flex flex-wrap items-center gap-1.5">
                <Badge tone={verb === "adds" ? "success" : "danger"}>{verb}</Badge>
                <span className="text-muted wrap-anywhere">{trait}</span>
                <Values values={values} />
              </div>
            )
          );
        }),
      )}
    </li>
  );
}

function MappingRow({ outcome: { mapping, matches, notes } }: { outcome: Identity["mappings"][number] }): ReactElement {
  const roles = [...new Set(matches.flatMap((match) => match.roles))];
  const others = matches.map(({ value }) => value).filter((value) => value !== mapping.value);
  return (
    <li className="flex gap-2.5 px-4 py-2.5">
      {roles.length > 0 ? <Check className="text-success mt-0.5" /> : <Minus className="text-faint mt-0.5" />}
      <div className="min-w-0 flex-1">
        <div className="flex flex-wrap items-center gap-1.5">
          <span className="text-muted wrap-anywhere">{mapping.claim}</span>
          <Chip>{mapping.value || '""'}</Chip>
          <ArrowRight className="text-faint size-3.5" />
          {roles.length > 0 ? (
            <Values values={roles} />
          ) : (
            <span className="text-faint">{matches.length > 0 ? "no role" : "no match"}</span>
          )}
        </div>
        {others.length > 0 && (
          <p className="text-faint mt-1 text-xs wrap-anywhere">Matched by {others.slice(0, SHOWN).join(", ")}</p>
        )}
        {notes.map((note, index) => (
          <Explanation key={index}>{note}</Explanation>
        ))}
      </div>
    </li>
  );
}

/** What decided comes first, since that is where a surprise usually lies, and the long lists come after `children`. */
export function IdentitySteps({ identity, children }: { identity: Identity; children?: ReactNode }): ReactElement {
  const { ruleSteps, traits, mappings } = identity;
  return (
    <>
      {ruleSteps.length > 0 && (
        <Card flush title="Login rules">
          <ol aria-label="Login rules" className="divide-y">
            {ruleSteps.map((step) => (
              <RuleRow key={step.name} step={step} />
            ))}
          </ol>
        </Card>
      )}
      {mappings.length > 0 && (
        <Card flush title="Mappings">
          <ul aria-label="Mappings" className="divide-y">
            {mappings.map((outcome, index) => (
              <MappingRow key={index} outcome={outcome} />
            ))}
          </ul>
        </Card>
      )}
      {children}
      {Object.keys(traits).length > 0 && (
        <Card title="Traits">
          <Facts
            items={Object.entries(traits).map(([name, values]) => [name, <Values key={name} values={values} />])}
          />
        </Card>
      )}
      <ClaimsCard identity={identity} />
    </>
  );
}
