"use client";

import type { ReactElement } from "react";
import { Ban, Check } from "@/components/ui/icons";
import { Card } from "@/components/ui/page";
import type { Section } from "@/lib/rbac/types";
import { valueAt } from "@/lib/resources/edits";
import { useForm } from "./context";
import { ExpressionField, ListField } from "./fields";
import { LabelsField } from "./labels-field";
import { OnlyInYaml } from "./only-in-yaml";
import { RulesField } from "./rules-field";
import { TOPICS, type Topic, type TopicField } from "./topics";
import { useShown } from "./use-shown";

const CONTROLS = { labels: LabelsField, expression: ExpressionField, list: ListField, rules: RulesField };
const SHOWN_PATHS = TOPICS.flatMap(({ fields }) => fields.map(({ path }) => path));

const SECTIONS = {
  allow: { title: "Allow", icon: <Check className="text-success" />, empty: "Add what this role gives access to." },
  deny: {
    title: "Deny",
    icon: <Ban className="text-danger" />,
    empty: "What is denied here is taken away whichever of the user's roles allows it.",
  },
};

function useIsSet(section: Section): (field: TopicField) => boolean {
  const { role } = useForm();
  return ({ path }) => valueAt(role, ["spec", section, ...path]) != null;
}

function TopicFields({
  section,
  topic: { title, icon: Icon, fields },
}: {
  section: Section;
  topic: Topic;
}): ReactElement {
  const isSet = useIsSet(section);
  const [shown, menu] = useShown(fields, (field) => !field.rare || isSet(field), {
    label: `Add a field to ${title}`,
    describe: ({ label }) => label,
  });
  return (
    <div role="group" aria-label={title} className="flex flex-col gap-2 px-4 pt-2 pb-4">
      <div className="-mr-2 flex h-7 items-center justify-between">
        <h3 className="flex items-center gap-2 font-medium">
          <Icon className="text-faint" /> {title}
        </h3>
        {menu}
      </div>
      {shown.map(({ path, label, control, placeholder }) => {
        const Control = CONTROLS[control];
        return <Control key={label} path={["spec", section, ...path]} label={label} placeholder={placeholder} />;
      })}
    </div>
  );
}

export function ConditionsCard({ section }: { section: Section }): ReactElement {
  const { title, icon, empty } = SECTIONS[section];
  const isSet = useIsSet(section);
  const [shown, menu] = useShown(TOPICS, ({ fields }) => fields.some(isSet), {
    label: `Add to ${title}`,
    text: "Add",
    describe: (topic) => (
      <>
        <topic.icon /> {topic.title}
      </>
    ),
  });
  const heading = (
    <>
      {icon} {title}
    </>
  );
  return (
    // Not `flush`, which would clip the lists of suggestions.
    <Card title={heading} actions={menu}>
      <div role="group" aria-label={title} className="-m-4 divide-y">
        {shown.map((topic) => (
          <TopicFields key={topic.title} section={section} topic={topic} />
        ))}
        {shown.length === 0 && <p className="text-faint px-4 py-3">{empty}</p>}
        <OnlyInYaml path={["spec", section]} shown={SHOWN_PATHS} />
      </div>
    </Card>
  );
}
