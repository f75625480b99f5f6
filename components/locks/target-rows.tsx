"use client";

import { useMemo, type ReactElement } from "react";
import { Button, IconButton } from "@/components/ui/button";
import { Select } from "@/components/ui/field";
import { Plus, X } from "@/components/ui/icons";
import { TagInput } from "@/components/ui/tag-input";
import { useFetched } from "@/components/ui/use-fetched";
import { NEW_TARGET_FIELDS, TARGET_KINDS, type Target } from "@/lib/locks/targets";
import type { TargetField } from "@/lib/resources/lock";
import type { KnownValue } from "@/lib/server/locks/known";

/** The chosen values of one kind of target. */
export interface TargetRow {
  field: TargetField;
  values: string[];
}

export function rowsOf(targets: readonly Target[]): TargetRow[] {
  const modern = targets.map(({ field, value }) => ({ field: field === "node" ? "server_id" : field, value }) as const);
  const fields = [...new Set(modern.map(({ field }) => field))];
  return (fields.length > 0 ? fields : (["user"] as const)).map((field) => ({
    field,
    values: [...new Set(modern.filter((each) => each.field === field).map(({ value }) => value))],
  }));
}

/** Empty while they load, or if they cannot be had: any name can still be typed. */
function useKnownValues(field: TargetField): KnownValue[] {
  const source = useMemo(() => ({ url: `/locks/known?field=${field}` }), [field]);
  return useFetched<KnownValue[]>(source).data ?? [];
}

interface RowProps {
  row: TargetRow;
  /** The kinds that this row can change to. */
  fields: TargetField[];
  onChange(row: TargetRow): void;
  onRemove?(): void;
}

function Row({ row: { field, values }, fields, onChange, onRemove }: RowProps): ReactElement {
  const known = useKnownValues(field);
  const { label, effect } = TARGET_KINDS[field];
  const hostname = (value: string): string | undefined => known.find((each) => each.value === value)?.detail;
  return (
    <div className="flex items-start gap-2 max-sm:flex-wrap">
      <Select
        aria-label="Kind of target"
        value={field}
        onChange={(event) => onChange({ field: event.target.value as TargetField, values })}
        className="w-40 shrink-0"
      >
        {fields.map((each) => (
          <option key={each} value={each}>
            {TARGET_KINDS[each].label}
          </option>
        ))}
      </Select>
      <div className="flex min-w-48 flex-1 flex-col gap-1">
        <TagInput
          aria-label={`${label} to lock`}
          placeholder={values.length === 0 ? "Pick or type, then Enter" : undefined}
          autoFocus={values.length === 0}
          values={values}
          suggestions={known}
          renderTag={(value) => (field === "server_id" && hostname(value) ? `${hostname(value)} (${value})` : value)}
          onChange={(next) => onChange({ field, values: next })}
        />
        <p className="text-faint text-xs">Stops {effect}.</p>
      </div>
      {onRemove && (
        <IconButton size="md" label={`Remove the ${label} row`} onClick={onRemove}>
          <X />
        </IconButton>
      )}
    </div>
  );
}

export function TargetRows({ rows, onChange }: { rows: TargetRow[]; onChange(rows: TargetRow[]): void }): ReactElement {
  const isFree = (field: TargetField): boolean => rows.every((row) => row.field !== field);
  const next = NEW_TARGET_FIELDS.find(isFree);
  return (
    <div className="flex flex-col gap-3">
      {rows.map((row, index) => (
        <Row
          key={index}
          row={row}
          fields={NEW_TARGET_FIELDS.filter((field) => field === row.field || isFree(field))}
          onChange={(changed) => onChange(rows.with(index, changed))}
          onRemove={rows.length > 1 ? () => onChange(rows.toSpliced(index, 1)) : undefined}
        />
      ))}
      {next && (
        <Button
          variant="ghost"
          size="sm"
          className="-ml-2 w-fit"
          onClick={() => onChange([...rows, { field: next, values: [] }])}
        >
          <Plus /> Add another kind of target
        </Button>
      )}
    </div>
  );
}
