"use client";

import { Tabs } from "radix-ui";
import type { ReactElement } from "react";
import { FieldDifferences } from "@/components/prover/field-differences";
import { joinRoleTexts } from "@/components/prover/role-text";
import { WitnessCard, type Sides } from "@/components/prover/witness-card";
import { cn } from "@/components/ui/cn";
import { countOf } from "@/components/ui/format";
import { Notice } from "@/components/ui/notice";
import { Card } from "@/components/ui/page";
import { TONE_TEXT } from "@/components/ui/tone";
import { YamlView } from "@/components/ui/yaml-view";
import { SCENARIOS } from "@/lib/prover/scenarios";
import { ASPECT_TITLES, describeObstacle } from "@/lib/prover/summary";
import { ASPECTS, type AspectName, type Comparison } from "@/lib/prover/types";
import type { Dialect } from "@/lib/rbac/types";
import { RelationIcon } from "./relation-icon";
import { toneOf } from "./verdict";

interface AspectProps {
  name: AspectName;
  comparison: Comparison;
  sides: Sides;
  dialect: Dialect;
}

function isIgnored({ name, dialect }: AspectProps): boolean {
  return name !== "other" && SCENARIOS[dialect][name].length === 0;
}

function findingOf({ name, comparison: { aspects } }: AspectProps): string {
  const { relation } = aspects[name];
  if (relation === "equivalent") return "Same";
  if (relation === "undecided") return "Undecided";
  if (name === "other") return countOf(aspects.other.differences.length, "difference");
  if (relation === "incomparable") return "Differs both ways";
  if (name === "denies") return relation === "narrower" ? "First denies more" : "Second denies more";
  return relation === "wider" ? "First allows more" : "Second allows more";
}

function AspectTab(props: AspectProps): ReactElement {
  const { name, comparison } = props;
  const ignored = isIgnored(props);
  const { relation } = comparison.aspects[name];
  return (
    <Tabs.Trigger
      value={name}
      title={ASPECT_TITLES[name].covers}
      className="bg-subtle text-muted hover:text-fg aria-selected:bg-surface aria-selected:text-fg px-4 py-2.5 text-left -outline-offset-2 aria-selected:shadow-[inset_0_-2px_var(--color-fg)]"
    >
      <span className="block font-medium">{ASPECT_TITLES[name].title}</span>{" "}
      <span className={cn("flex items-center gap-1.5 text-xs", TONE_TEXT[ignored ? "neutral" : toneOf(relation)])}>
        {!ignored && <RelationIcon relation={relation} className="size-3.5 shrink-0" />}
        {ignored ? "Not compared" : findingOf(props)}
      </span>
    </Tabs.Trigger>
  );
}

function BothSides({ sides }: { sides: Sides }): ReactElement {
  return (
    <div className="grid items-start gap-4 lg:grid-cols-2">
      {Object.values(sides).map(({ title, roles }) => (
        <Card key={title} flush title={title}>
          <YamlView label={`YAML of ${title}`} text={joinRoleTexts(roles)} className="max-h-[32rem]" />
        </Card>
      ))}
    </div>
  );
}

function AspectDetails(props: AspectProps): ReactElement {
  const { name, comparison, sides } = props;
  const { relation, witnesses, obstacle } = comparison.aspects[name];
  const { title, covers } = ASPECT_TITLES[name];
  if (isIgnored(props))
    return <Notice>rbac-linter looks at labels alone, so its dialect leaves {title.toLowerCase()} out.</Notice>;
  return (
    <>
      <p className="text-muted">
        <span className="text-fg font-medium">{title}.</span> {covers}.{" "}
        {relation === "equivalent" &&
          (name === "other"
            ? "None of them differs."
            : "Proved the same for every possible user and resource, stored here or not.")}
        {witnesses.length > 0 && "Each example is made up, and as small as it can be."}
      </p>
      {obstacle && (
        <Notice tone="special" title="This could not be decided, so the sides may differ here">
          The reason: {describeObstacle(obstacle)}.
        </Notice>
      )}
      {witnesses.map((witness) => (
        <WitnessCard key={witness.allowedBy} witness={witness} sides={sides} />
      ))}
      {name === "other" && relation === "incomparable" && (
        <FieldDifferences differences={comparison.aspects.other.differences} sides={sides} />
      )}
      {witnesses.length === 0 && <BothSides sides={sides} />}
    </>
  );
}

interface AspectsProps extends Omit<AspectProps, "name"> {
  selected: AspectName | undefined;
  onSelect(name: AspectName): void;
}

/** The six aspects at a glance, and below them the evidence for one. */
export function Aspects({ selected, onSelect, ...shared }: AspectsProps): ReactElement {
  const shown =
    selected ?? ASPECTS.find((name) => shared.comparison.aspects[name].relation !== "equivalent") ?? "reach";
  return (
    <Tabs.Root value={shown} onValueChange={(name) => onSelect(name as AspectName)}>
      <Tabs.List
        aria-label="Aspects"
        className="bg-line grid grid-cols-2 gap-px overflow-clip rounded-lg border sm:grid-cols-3 xl:grid-cols-6"
      >
        {ASPECTS.map((name) => (
          <AspectTab key={name} name={name} {...shared} />
        ))}
      </Tabs.List>
      <Tabs.Content value={shown} tabIndex={-1} className="mt-4 flex flex-col gap-4 outline-none">
        <AspectDetails key={shown} name={shown} {...shared} />
      </Tabs.Content>
    </Tabs.Root>
  );
}
