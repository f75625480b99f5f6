"use client";

import { useRouter } from "next/navigation";
import { useId, useState, type ReactElement } from "react";
import { KIND_LABELS } from "@/components/recordings/kind-label";
import { ActionForm, type Perform } from "@/components/ui/action-form";
import { Checkbox, Field, Input, Textarea } from "@/components/ui/field";
import { Card, Disclosure } from "@/components/ui/page";
import { toast } from "@/components/ui/toast";
import { useUnsavedWarning } from "@/components/ui/use-unsaved-warning";
import { SUMMARIZED_KINDS, type InferencePolicy } from "@/lib/resources/inference";
import type { PolicyPreview } from "@/lib/server/summaries/preview";
import type { FormSave, PolicyRow } from "@/lib/server/summaries/setup";
import { SUMMARIES_PATH } from "./paths";
import { PolicyMatches } from "./policy-matches";
import { useLatestResult } from "./use-latest-result";

const EXAMPLES = [
  'resource.metadata.labels["env"] == "prod"',
  'contains(user.spec.roles, "contractor")',
  'contains(user.spec.traits["teams"], "payments")',
  'session.login == "root" || session.db_user == "admin"',
  '!has_prefix(resource.spec.hostname, "ci-")',
];

function both(...conditions: string[]): string {
  return conditions.map((condition) => (condition.includes("||") ? `(${condition})` : condition)).join(" && ");
}

interface PolicyFormProps {
  policy: PolicyRow | undefined;
  models: string[];
  save: Perform<FormSave>;
  preview: Perform<Omit<InferencePolicy, "model">, PolicyPreview>;
}

export function PolicyForm({ policy, models, save, preview }: PolicyFormProps): ReactElement {
  const router = useRouter();
  const modelList = useId();
  const [name, setName] = useState(policy?.name ?? "");
  const [kinds, setKinds] = useState<string[]>(policy?.kinds ?? [...SUMMARIZED_KINDS]);
  const [filter, setFilter] = useState(policy?.filter ?? "");
  const [model, setModel] = useState(policy?.model ?? models[0] ?? "");
  const draft = { name: policy?.name ?? name.trim(), kinds, filter: filter.trim() };
  const previewed = useLatestResult(preview, draft);

  const [opened] = useState(JSON.stringify([draft, model]));
  useUnsavedWarning(JSON.stringify([draft, model]) !== opened);

  const submit = (): ReturnType<typeof save> =>
    save({
      kind: "inference_policy",
      name: draft.name,
      revision: policy?.revision ?? null,
      fields: Object.entries({ kinds, model: model.trim(), filter: draft.filter }).map(([field, value]) => ({
        path: ["spec", field],
        value,
      })),
    });

  function onSaved(): void {
    toast(`Saved ${draft.name}. It applies to recordings stored from now on.`);
    router.push(SUMMARIES_PATH);
    router.refresh();
  }

  return (
    <div className="grid items-start gap-4 lg:grid-cols-[minmax(0,2fr)_minmax(0,3fr)]">
      <Card>
        <ActionForm verb="Save policy" submit={submit} onDone={onSaved}>
          <Field label="Name" hint="Policies are tried in order of name: B before a, and p10 before p2.">
            <Input required value={name} disabled={Boolean(policy)} onChange={({ target }) => setName(target.value)} />
          </Field>
          <fieldset className="flex flex-wrap gap-x-5">
            <legend className="mb-1.5 font-medium">Sessions</legend>
            {SUMMARIZED_KINDS.map((kind) => (
              <Checkbox
                key={kind}
                label={KIND_LABELS[kind].name}
                checked={kinds.includes(kind)}
                onChange={({ target }) =>
                  setKinds(target.checked ? [...kinds, kind] : kinds.filter((other) => other !== kind))
                }
              />
            ))}
          </fieldset>
          <Field label="Filter" hint="Leave it empty for every session of those kinds." error={previewed.value?.fault}>
            <Textarea
              rows={4}
              spellCheck={false}
              className="font-mono text-xs leading-5"
              value={filter}
              onChange={({ target }) => setFilter(target.value)}
            />
          </Field>
          <Disclosure summary="Add a condition">
            {EXAMPLES.map((example) => (
              <button
                key={example}
                type="button"
                className="hover:bg-fill block w-full rounded px-2 py-1 text-left font-mono text-xs"
                onClick={() => setFilter(draft.filter ? both(draft.filter, example) : example)}
              >
                {example}
              </button>
            ))}
          </Disclosure>
          <Field
            label="Model"
            hint={model && !models.includes(model) && "No model has this name yet, so these summaries would fail."}
          >
            <Input required list={modelList} value={model} onChange={({ target }) => setModel(target.value)} />
          </Field>
          <datalist id={modelList}>
            {models.map((other) => (
              <option key={other} value={other} />
            ))}
          </datalist>
        </ActionForm>
      </Card>
      <PolicyMatches {...previewed} />
    </div>
  );
}
