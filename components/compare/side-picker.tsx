"use client";

import { useRef, type ReactElement } from "react";
import { joinRoleTexts } from "@/components/prover/role-text";
import { DiagnosticList } from "@/components/resources/diagnostic-list";
import { Segmented } from "@/components/ui/segmented";
import { TagInput } from "@/components/ui/tag-input";
import { YamlEditor, type YamlEditorHandle } from "@/components/ui/yaml-editor";
import { YamlView } from "@/components/ui/yaml-view";
import type { Choice } from "./address";
import type { ChosenRoles, StoredRole } from "./chosen-roles";

const SOURCES = [
  { value: "stored", label: "Stored roles" },
  { value: "yaml", label: "YAML" },
] as const;

interface SidePickerProps {
  title: "First" | "Second";
  choice: Choice;
  chosen: ChosenRoles;
  stored: StoredRole[];
  /** Stored roles show their text too, as when the other side is an editor. */
  showYaml: boolean;
  onChange(choice: Choice): void;
}

export function SidePicker({ title, choice, chosen, stored, showYaml, onChange }: SidePickerProps): ReactElement {
  const { names = [], yaml } = choice;
  const editor = useRef<YamlEditorHandle>(null);
  const setAside = useRef<{ names: string; yaml?: string }>(null);

  /** The editor opens on a copy of the stored roles. A look at the other tab and back loses no text. */
  function switchTo(source: "stored" | "yaml"): void {
    if (source === "stored") {
      setAside.current = { names: names.join(), yaml };
      return onChange({ names });
    }
    const copy = names.flatMap((name) => stored.find((role) => role.name === name) ?? []);
    const kept = setAside.current?.names === names.join() ? setAside.current.yaml : undefined;
    onChange({ names, yaml: kept ?? joinRoleTexts(copy) });
  }

  return (
    <section aria-label={`${title} side`} className="flex min-w-0 flex-col gap-2">
      <header className="flex items-center justify-between">
        <h2 className="font-medium">{title}</h2>
        <Segmented
          label={`Source of the ${title.toLowerCase()} side`}
          value={yaml === undefined ? "stored" : "yaml"}
          onChange={switchTo}
          options={SOURCES}
        />
      </header>
      {yaml === undefined ? (
        <TagInput
          strict
          aria-label={`${title} roles`}
          placeholder={
            stored.length === 0
              ? "You can read no stored role: choose YAML"
              : names.length > 0
                ? "Add a role"
                : "Pick one role or several"
          }
          values={names}
          onChange={(picked) => onChange({ names: picked })}
          suggestions={stored.map(({ name, description }) => ({ value: name, detail: description }))}
        />
      ) : (
        <YamlEditor
          label={`${title} YAML`}
          placeholder="Paste one role or several"
          value={yaml}
          onChange={(text) => onChange({ names, yaml: text })}
          diagnostics={chosen.diagnostics}
          handle={editor}
          className="h-64"
        />
      )}
      {showYaml && yaml === undefined && chosen.roles.length > 0 && (
        <YamlView
          label={`${title} roles as YAML`}
          text={joinRoleTexts(chosen.roles)}
          className="h-54 rounded-md border max-lg:hidden"
        />
      )}
      {chosen.diagnostics.length > 0 && (
        <DiagnosticList
          diagnostics={chosen.diagnostics}
          goTo={({ line = 1, column }) =>
            () =>
              editor.current?.goTo(line, column)
            }
          className="max-h-48 overflow-y-auto rounded-md border"
        />
      )}
    </section>
  );
}
