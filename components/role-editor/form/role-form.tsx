"use client";

import type { ReactElement } from "react";
import { Card } from "@/components/ui/page";
import { ROLE_VERSIONS } from "@/lib/resources/role";
import { ConditionsCard } from "./conditions-card";
import { FormContext, type FormState } from "./context";
import { ChoiceField, TextField } from "./fields";
import { OnlyInYaml } from "./only-in-yaml";
import { OptionsCard } from "./options-card";

const SHOWN_PATHS = "kind version metadata.name metadata.description spec.allow spec.deny spec.options"
  .split(" ")
  .map((path) => path.split("."));

/** A view of the role's text: each control reads its value from the text, and changes it with an edit. */
export function RoleForm({ isNew, ...state }: FormState & { isNew: boolean }): ReactElement {
  return (
    <FormContext value={state}>
      <div className="@container flex flex-col gap-4">
        <Card flush>
          <div className="divide-y">
            <div className="flex flex-col gap-2 p-4">
              {isNew && <TextField required path={["metadata", "name"]} label="Name" className="max-w-64" />}
              <TextField path={["metadata", "description"]} label="Description" placeholder="What this role is for" />
              <ChoiceField path={["version"]} label="Version" choices={ROLE_VERSIONS} />
            </div>
            <OnlyInYaml path={[]} shown={SHOWN_PATHS} />
          </div>
        </Card>
        <ConditionsCard section="allow" />
        <ConditionsCard section="deny" />
        <OptionsCard />
      </div>
    </FormContext>
  );
}
