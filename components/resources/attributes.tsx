import type { ReactNode } from "react";
import { TargetNames } from "@/components/locks/target-name";
import { Blank, ChipList, LabelList } from "@/components/ui/badge";
import { parseInferenceModel } from "@/lib/resources/inference";
import { resourceLabels } from "@/lib/resources/labels";
import { parseLock } from "@/lib/resources/lock";
import { parseRole } from "@/lib/resources/role";
import { parseUser } from "@/lib/resources/user";
import { fieldOf } from "@/lib/resources/value";
import { memoized } from "@/lib/server/memoized";
import type { ResourceValue } from "@/lib/server/resources/stored";
import { RoleChips } from "./role-chips";

/** One thing worth knowing about a kind: a column of its list, and a line of its details. */
export interface Attribute {
  label: string;
  /** `max` is how many of a list fit in a table's cell, and is absent where there is room for all. */
  render(value: ResourceValue, max?: number): ReactNode;
  columnClass?: string;
}

function text(label: string, path: string[], textClass: string, columnClass?: string): Attribute {
  return {
    label,
    columnClass,
    render(value) {
      const found = path.reduce<unknown>(fieldOf, value);
      return found ? <span className={textClass}>{String(found)}</span> : <Blank />;
    },
  };
}

const roleOf = memoized((value: ResourceValue) => parseRole(value));
const userOf = memoized((value: ResourceValue) => parseUser(value));

const MONO = "font-mono text-xs text-muted";

const LABELS: Attribute = {
  label: "Labels",
  render: (value, max) => <LabelList labels={Object.fromEntries(resourceLabels(value))} max={max} />,
};

const LOGINS: Attribute = {
  label: "Logins",
  columnClass: "w-64 @max-4xl:hidden",
  render: (value, max) => <ChipList items={roleOf(value).spec.allow.logins ?? []} max={max && 2} />,
};

const ROLES: Attribute = {
  label: "Roles",
  render: (value, max) => <RoleChips names={userOf(value).spec.roles} max={max} />,
};

const TRAITS: Attribute = {
  label: "Traits",
  columnClass: "@max-4xl:hidden",
  render(value, max) {
    const traits = Object.entries(userOf(value).spec.traits).filter(([, values]) => values.some(Boolean));
    return (
      <LabelList
        labels={Object.fromEntries(traits.map(([name, values]) => [name, values.join(", ")]))}
        max={max && 2}
      />
    );
  },
};

const DESCRIPTION = text("Description", ["metadata", "description"], "text-muted");
const ADDRESS = text("Address", ["spec", "addr"], MONO, "w-40 @max-4xl:hidden");
const URI = text("URI", ["spec", "uri"], MONO, "w-72 @max-4xl:hidden");

const ATTRIBUTES: Record<string, Attribute[]> = {
  role: [DESCRIPTION, LOGINS, text("Version", ["version"], MONO, "w-20 @max-2xl:hidden")],
  user: [ROLES, TRAITS],
  node: [ADDRESS, LABELS],
  app: [URI, LABELS],
  db: [text("Protocol", ["spec", "protocol"], "text-muted", "w-28 @max-2xl:hidden"), URI, LABELS],
  kube_cluster: [LABELS],
  inference_model: [
    { label: "Provider", render: (value) => parseInferenceModel(value).openai?.baseUrl ?? "Bedrock: not run here" },
  ],
  inference_policy: [text("Model", ["spec", "model"], "text-muted"), text("Filter", ["spec", "filter"], MONO)],
  lock: [
    { label: "Target", render: (value) => <TargetNames target={parseLock(value).spec.target} /> },
    text("Message", ["spec", "message"], "text-muted"),
  ],
  windows_desktop: [{ ...ADDRESS, columnClass: URI.columnClass }, LABELS],
};

export function attributesOf(kind: string): Attribute[] {
  return ATTRIBUTES[kind] ?? [DESCRIPTION];
}
