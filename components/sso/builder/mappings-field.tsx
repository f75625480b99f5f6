"use client";

import type { ReactElement } from "react";
import { Button, IconButton } from "@/components/ui/button";
import { Combobox } from "@/components/ui/combobox";
import { Input } from "@/components/ui/field";
import { Plus, X } from "@/components/ui/icons";
import { addAndFocus } from "@/components/ui/new-field";
import { TagInput } from "@/components/ui/tag-input";
import { valueAt } from "@/lib/resources/edits";
import { asList, asText, remarksAt, useForm, type Remarks } from "./form-context";

const MAPPINGS = ["spec", "claims_to_roles"];
const COLUMNS = "grid grid-cols-[1fr_1fr_auto] items-start gap-2 *:min-w-0 sm:grid-cols-[2fr_3fr_4fr_auto]";
const USUAL_CLAIMS = ["groups", "roles", "email", "hd", "sub"];

function MappingRow({ index }: { index: number }): ReactElement {
  const { connector, edit, problems, roleNames } = useForm();
  const path = [...MAPPINGS, index];
  const read = (field: string): unknown => valueAt(connector, [...path, field]);
  const write = (field: string, value: unknown): void => edit([{ op: "set", path: [...path, field], value }]);
  const blank = !read("name") && (!read("claim") || asList(read("roles")).length === 0);
  const { error, warning }: Remarks = blank ? {} : remarksAt(problems, path);
  return (
    <li>
      <div className={COLUMNS}>
        <Combobox
          aria-label={`Claim ${index + 1}`}
          value={asText(read("claim"))}
          onChange={(claim) => write("claim", claim)}
          suggestions={USUAL_CLAIMS}
        />
        <Input
          aria-label={`Value ${index + 1}`}
          value={asText(read("value"))}
          onChange={({ target }) => write("value", target.value)}
          className="font-mono text-xs"
        />
        <TagInput
          aria-label={`Roles ${index + 1}`}
          values={asList(read("roles"))}
          onChange={(roles) => write("roles", roles)}
          suggestions={roleNames}
          placeholder={asList(read("roles")).length === 0 ? "Roles" : undefined}
          className="max-sm:order-last max-sm:col-span-2"
        />
        <IconButton label={`Remove mapping ${index + 1}`} size="md" onClick={() => edit([{ op: "remove", path }])}>
          <X />
        </IconButton>
      </div>
      {error && (
        <p role="alert" className="text-danger mt-1 text-xs wrap-anywhere">
          {error}
        </p>
      )}
      {warning && <p className="text-warning mt-1 text-xs wrap-anywhere">{warning}</p>}
    </li>
  );
}

export function MappingsField(): ReactElement {
  const { connector, edit } = useForm();
  const written = valueAt(connector, MAPPINGS);
  const mappings: unknown[] = Array.isArray(written) ? written : [];
  function add(): void {
    const value = {
      claim: asText(valueAt(connector, [...MAPPINGS, mappings.length - 1, "claim"])) || "groups",
      value: "",
      roles: [],
    };
    edit([
      mappings.length > 0
        ? { op: "set", path: [...MAPPINGS, mappings.length], value }
        : { op: "set", path: MAPPINGS, value: [value] },
    ]);
  }
  return (
    <div className="col-span-full flex flex-col gap-2">
      <div aria-hidden className={`${COLUMNS} -mb-0.5 font-medium`}>
        <span>Claim</span>
        <span>Value</span>
        <span className="max-sm:hidden">Roles</span>
        <span className="w-8" />
      </div>
      <ul className="flex flex-col gap-5 sm:gap-2">
        {mappings.map((_, index) => (
          <MappingRow key={index} index={index} />
        ))}
      </ul>
      <div className="flex flex-wrap items-center justify-between gap-x-4 gap-y-2">
        <Button size="sm" onClick={() => addAndFocus(add)}>
          <Plus /> Add mapping
        </Button>
        <p className="text-faint text-xs">
          Case matters. <code>*</code> matches anything and becomes <code>$1</code> in a role; <code>^…$</code> is a
          regex.
        </p>
      </div>
    </div>
  );
}
