"use client";

import { useState, type ReactElement } from "react";
import { VALUE_KINDS, valueKind } from "@/components/role-editor/value-kind";
import { IconButton } from "@/components/ui/button";
import { cn } from "@/components/ui/cn";
import { Combobox } from "@/components/ui/combobox";
import { X } from "@/components/ui/icons";
import type { Suggestion } from "@/components/ui/suggestions";
import { TagInput } from "@/components/ui/tag-input";
import { TONE_TEXT } from "@/components/ui/tone";
import type { FieldPath } from "@/lib/resources/diagnostic";
import { isRecord } from "@/lib/resources/value";
import { asTexts, isPlain, useField, useForm } from "./context";
import { ProblemNote, ROW_CLASS, ROW_LABEL_CLASS, YamlLink, type FieldProps } from "./fields";

const COLUMNS = "grid grid-cols-[minmax(5rem,9rem)_minmax(0,1fr)_auto] items-start gap-x-1.5 gap-y-1";

function ValueTag({ value }: { value: string }): ReactElement {
  const kind = valueKind(value);
  const { tone, meaning } = VALUE_KINDS[kind];
  return (
    <span className="flex items-baseline gap-1.5" title={`${value}\n${meaning}`}>
      <span className="truncate">{value || '""'}</span>{" "}
      <span className={cn("text-2xs shrink-0 font-sans", TONE_TEXT[tone])}>{kind}</span>
    </span>
  );
}

interface KeyInputProps {
  label: string;
  name: string;
  placeholder?: string;
  suggestions: readonly Suggestion[];
  onCommit(key: string): void;
}

/** A key changes once it is finished, as on the way it may spell another row's. */
function KeyInput({ label, name, onCommit, ...input }: KeyInputProps): ReactElement {
  const [typed, setTyped] = useState<string>();
  function commit(key = ""): void {
    setTyped(undefined);
    if (key.trim() !== "" && key !== name) onCommit(key.trim());
  }
  return (
    <Combobox
      {...input}
      aria-label={label}
      value={typed ?? name}
      onChange={setTyped}
      onPick={commit}
      onBlur={() => commit(typed)}
      onKeyDown={(event) => event.key === "Enter" && commit(typed)}
      className="[&>input]:font-mono [&>input]:text-xs [&>input]:placeholder:font-sans [&>input]:placeholder:text-sm [&>div]:min-w-64"
    />
  );
}

interface LabelRowProps {
  path: FieldPath;
  name: string;
  keys: readonly Suggestion[];
  isNew: boolean;
}

function LabelRow({ path, name, keys, isNew }: LabelRowProps): ReactElement {
  const { edit } = useForm();
  const { value, set, remove, suggestions, problem } = useField(path);
  const values = asTexts(value);
  return (
    <div className={COLUMNS}>
      <KeyInput
        label={`Key ${name}`}
        name={name}
        suggestions={keys}
        onCommit={(key) => edit([{ op: "rename", path, key }])}
      />
      <TagInput
        aria-label={`Values of ${name}`}
        autoFocus={isNew}
        values={values}
        suggestions={suggestions}
        placeholder={values.length === 0 ? "A value, glob, ^regex$ or {{template}}" : undefined}
        renderTag={(each) => <ValueTag value={each} />}
        onChange={(next) => set(next.length === 1 && values.length === 0 ? next[0] : next)}
      />
      <IconButton label={`Remove the label ${name}`} size="md" onClick={remove}>
        <X />
      </IconButton>
      {values.length === 0 && !problem && (
        <p className="text-faint col-start-2 text-xs">Without a value, this matches only an empty label.</p>
      )}
      {problem && (
        <p className="col-span-full text-xs">
          <ProblemNote problem={problem} />
        </p>
      )}
    </div>
  );
}

export function LabelsField({ path, label }: FieldProps): ReactElement {
  const { edit } = useForm();
  const { value: map = {}, suggestions, problem } = useField(path);
  const [added, setAdded] = useState<string>();
  const fits = isRecord(map) && Object.values(map).every(isPlain);
  const names = fits ? Object.keys(map) : [];
  const unused = suggestions.filter((each) => !names.includes(typeof each === "string" ? each : each.value));

  function add(key: string): void {
    if (names.includes(key)) return;
    setAdded(key);
    edit([{ op: "set", path: [...path, key], value: key === "*" ? "*" : [] }]);
  }

  return (
    <div role="group" aria-label={label} className={cn("flex flex-col gap-1.5", ROW_CLASS)}>
      <span className={ROW_LABEL_CLASS}>{label}</span>
      <div className="flex flex-col gap-1.5">
        {names.map((name, index) => (
          // By position, so that renaming a key keeps the focus in its row.
          <LabelRow key={index} path={[...path, name]} name={name} keys={unused} isNew={name === added} />
        ))}
        {fits ? (
          <div className={COLUMNS}>
            <KeyInput label="Add a label" name="" placeholder="Add a label…" suggestions={unused} onCommit={add} />
            {names.length > 1 && !names.includes("*") && (
              <p className="text-faint self-center px-1 text-xs">Every key must match, each with any of its values.</p>
            )}
          </div>
        ) : (
          <YamlLink path={path}>This can only be shown as YAML</YamlLink>
        )}
        {problem?.path?.length === path.length && (
          <p className="text-xs">
            <ProblemNote problem={problem} />
          </p>
        )}
      </div>
    </div>
  );
}
