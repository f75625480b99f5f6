"use client";

import type { ReactElement } from "react";
import { Button, IconButton } from "@/components/ui/button";
import { Field, Input } from "@/components/ui/field";
import { Plus, X } from "@/components/ui/icons";
import { addAndFocus } from "@/components/ui/new-field";
import { TagInput } from "@/components/ui/tag-input";
import type { Traits } from "@/lib/server/context";

/** Traits are a list here, so that a row keeps its place while its name is typed. */
export interface GrantsDraft {
  roles: string[];
  traits: [name: string, values: string[]][];
}

export function fromDraft({ roles, traits }: GrantsDraft): { roles: string[]; traits: Traits } {
  const merged = new Map<string, string[]>();
  for (const [name, values] of traits) merged.set(name.trim(), [...(merged.get(name.trim()) ?? []), ...values]);
  return { roles, traits: Object.fromEntries(merged) };
}

interface GrantsFieldsProps {
  draft: GrantsDraft;
  onChange(draft: GrantsDraft): void;
  roleNames: readonly string[];
}

export function GrantsFields({ draft, onChange, roleNames }: GrantsFieldsProps): ReactElement {
  const { roles, traits } = draft;
  const setTraits = (next: GrantsDraft["traits"]): void => onChange({ roles, traits: next });
  return (
    <>
      <Field label="Roles" hint="Their rules decide what this person may do in Gatehouse.">
        <TagInput values={roles} onChange={(next) => onChange({ roles: next, traits })} suggestions={roleNames} />
      </Field>
      <fieldset className="flex min-w-0 flex-col gap-1.5">
        <legend className={traits.length > 0 ? "mb-1.5 font-medium" : "sr-only"}>Traits</legend>
        {traits.map(([name, values], index) => (
          <div key={index} className="flex items-start gap-1.5">
            <Input
              aria-label={`Name of trait ${index + 1}`}
              placeholder="team"
              required
              value={name}
              onChange={(event) => setTraits(traits.with(index, [event.target.value, values]))}
              className="w-32 shrink-0"
            />
            <TagInput
              aria-label={`Values of trait ${index + 1}`}
              placeholder={values.length === 0 ? "Enter adds a value" : undefined}
              values={values}
              onChange={(next) => setTraits(traits.with(index, [name, next]))}
            />
            <IconButton
              label={`Remove trait ${index + 1}`}
              size="md"
              onClick={() => setTraits(traits.toSpliced(index, 1))}
            >
              <X />
            </IconButton>
          </div>
        ))}
        <Button
          variant="ghost"
          size="sm"
          className="-ml-2 w-fit"
          onClick={() => addAndFocus(() => setTraits([...traits, ["", []]]))}
        >
          <Plus />
          Add a trait
        </Button>
      </fieldset>
    </>
  );
}
