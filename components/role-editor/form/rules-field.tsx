"use client";

import type { ReactElement } from "react";
import { Button, IconButton } from "@/components/ui/button";
import { Plus, X } from "@/components/ui/icons";
import { addAndFocus } from "@/components/ui/new-field";
import type { FieldPath } from "@/lib/resources/diagnostic";
import { useField } from "./context";
import { ExpressionField, ListField, YamlLink, type FieldProps } from "./fields";

function Rule({ path, number }: { path: FieldPath; number: number }): ReactElement {
  const { remove } = useField(path);
  return (
    <div role="group" aria-label={`Rule ${number}`} className="flex gap-1.5 border-b border-dashed pb-3">
      <div className="flex min-w-0 flex-1 flex-col gap-1.5">
        <ListField required path={[...path, "resources"]} label="Resources" placeholder="Such as role or session" />
        <ListField required path={[...path, "verbs"]} label="Verbs" placeholder="Such as list and read" />
        <ExpressionField path={[...path, "where"]} label="Where" placeholder="Always" />
      </div>
      <IconButton label={`Remove rule ${number}`} size="md" onClick={remove}>
        <X />
      </IconButton>
    </div>
  );
}

export function RulesField({ path }: FieldProps): ReactElement {
  const { value: rules = [], set } = useField(path);
  if (!Array.isArray(rules)) return <YamlLink path={path}>These can only be shown as YAML</YamlLink>;
  return (
    <>
      {rules.map((_, index) => (
        <Rule key={index} path={[...path, index]} number={index + 1} />
      ))}
      <Button
        size="sm"
        className="w-fit"
        onClick={() => addAndFocus(() => set([...rules, { resources: [], verbs: ["list", "read"] }]))}
      >
        <Plus /> Add a rule
      </Button>
    </>
  );
}
