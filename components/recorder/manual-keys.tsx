"use client";

import type { ReactElement } from "react";
import { Button, IconButton } from "@/components/ui/button";
import { Input, Select } from "@/components/ui/field";
import { Plus, X } from "@/components/ui/icons";
import { addAndFocus } from "@/components/ui/new-field";
import type { KeyLabel } from "@/lib/resources/recording-config";

export type KeyRow = KeyLabel & { active: boolean };

export function ManualKeys({ rows, onChange }: { rows: KeyRow[]; onChange(rows: KeyRow[]): void }): ReactElement {
  const change = (index: number, fields: Partial<KeyRow>): void =>
    onChange(rows.with(index, { ...rows[index]!, ...fields }));
  return (
    <div className="flex flex-col gap-2">
      {rows.map(({ type, label, active }, index) => (
        <div key={index} className="flex flex-wrap items-center gap-2">
          <Select
            aria-label={`Type of key ${index + 1}`}
            className="w-32"
            value={type}
            onChange={({ target }) => change(index, { type: target.value })}
          >
            <option value="pem">PEM</option>
            <option value="pkcs11">PKCS#11</option>
            {type !== "pem" && type !== "pkcs11" && <option>{type}</option>}
          </Select>
          <Input
            aria-label={`Label of key ${index + 1}`}
            placeholder="Label"
            required
            className="w-56"
            value={label}
            onChange={({ target }) => change(index, { label: target.value })}
          />
          <Select
            aria-label={`State of key ${index + 1}`}
            className="w-32"
            value={active ? "active" : "rotated"}
            onChange={({ target }) => change(index, { active: target.value === "active" })}
          >
            <option value="active">Active</option>
            <option value="rotated">Replay only</option>
          </Select>
          <IconButton label={`Remove key ${index + 1}`} onClick={() => onChange(rows.toSpliced(index, 1))}>
            <X />
          </IconButton>
        </div>
      ))}
      <Button
        size="sm"
        className="w-fit"
        onClick={() => addAndFocus(() => onChange([...rows, { type: "pem", label: "", active: true }]))}
      >
        <Plus /> Add key
      </Button>
    </div>
  );
}
