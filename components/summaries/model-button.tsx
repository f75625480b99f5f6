"use client";

import { useId, type ReactElement } from "react";
import type { Perform } from "@/components/ui/action-form";
import { Checkbox, Field, Input } from "@/components/ui/field";
import { Plus } from "@/components/ui/icons";
import { BUDGET_LABEL, DEFAULT_BASE_URL, DEFAULT_MAX_SESSION_BYTES, PARTS_LABEL } from "@/lib/resources/inference";
import type { FormSave, ModelRow } from "@/lib/server/summaries/setup";
import { FormButton } from "./form-button";

function fieldsOf(text: (name: string) => string): FormSave["fields"] {
  const number = (name: string): number | "" => (text(name) === "" ? "" : Number(text(name)));
  return [
    { path: ["spec", "openai", "openai_model_id"], value: text("id").trim() },
    { path: ["spec", "openai", "base_url"], value: text("baseUrl").trim() },
    { path: ["spec", "openai", "api_key_secret_ref"], value: text("secret").trim() },
    { path: ["spec", "openai", "temperature"], value: number("temperature") },
    { path: ["spec", "max_session_length_bytes"], value: number("maxBytes") },
    { path: ["metadata", "labels", BUDGET_LABEL], value: String(number("budget")) },
    { path: ["metadata", "labels", PARTS_LABEL], value: text("inParts") },
  ];
}

const unlessDefault = <T,>(value: T, usual: T): T | undefined => (value === usual ? undefined : value);

export function ModelButton({
  model,
  secrets,
  save,
}: {
  model?: ModelRow;
  secrets: string[];
  save: Perform<FormSave>;
}): ReactElement {
  const secretList = useId();
  return (
    <FormButton
      label={
        model ? (
          "Edit"
        ) : (
          <>
            <Plus /> New model
          </>
        )
      }
      variant={model && "ghost"}
      title={model ? `Edit ${model.name}` : "New model"}
      verb="Save model"
      submit={(text) =>
        save({
          kind: "inference_model",
          name: model?.name ?? text("name").trim(),
          revision: model?.revision ?? null,
          fields: fieldsOf(text),
        })
      }
    >
      <div className="grid gap-4 sm:grid-cols-2">
        <Field label="Name">
          <Input name="name" required defaultValue={model?.name} disabled={Boolean(model)} autoComplete="off" />
        </Field>
        <Field label="Provider’s model">
          <Input name="id" required defaultValue={model?.id} placeholder="gpt-4o" />
        </Field>
        <Field
          label="Base URL"
          hint="Leave it empty for OpenAI. For Ollama, http://host:11434/v1."
          className="sm:col-span-2"
        >
          <Input
            name="baseUrl"
            type="url"
            defaultValue={unlessDefault(model?.openai?.baseUrl, DEFAULT_BASE_URL)}
            placeholder={DEFAULT_BASE_URL}
          />
        </Field>
        <Field label="Secret">
          <Input name="secret" required list={secretList} defaultValue={model?.openai?.secretName ?? secrets[0]} />
        </Field>
        <Field label="Temperature">
          <Input
            name="temperature"
            type="number"
            min={0}
            step="any"
            defaultValue={model?.openai?.temperature}
            placeholder="The provider’s default"
          />
        </Field>
        <Field label="Longest transcript, in bytes">
          <Input
            name="maxBytes"
            type="number"
            min={1}
            defaultValue={unlessDefault(model?.maxSessionBytes, DEFAULT_MAX_SESSION_BYTES)}
            placeholder={String(DEFAULT_MAX_SESSION_BYTES)}
          />
        </Field>
        <Field label="Daily token budget">
          <Input name="budget" type="number" min={1} defaultValue={model?.dailyBudget} placeholder="No limit" />
        </Field>
      </div>
      <Checkbox
        name="inParts"
        value="true"
        defaultChecked={model?.inParts}
        label="Summarise longer sessions in parts"
        hint="Otherwise they fail, as in Teleport."
      />
      <datalist id={secretList}>
        {secrets.map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </FormButton>
  );
}
