"use client";

import type { ReactElement } from "react";
import { resourcePath } from "@/components/resources/paths";
import type { Perform } from "@/components/ui/action-form";
import { Field, Input } from "@/components/ui/field";
import { KeyRound, Plus } from "@/components/ui/icons";
import { Link } from "@/components/ui/link";
import { Card } from "@/components/ui/page";
import { NothingYet } from "@/components/ui/states";
import { Table, type Column } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import type { FormSave, SecretRow } from "@/lib/server/summaries/setup";
import { FormButton } from "./form-button";

function SecretButton({ secret, save }: { secret?: SecretRow; save: Perform<FormSave> }): ReactElement {
  return (
    <FormButton
      label={
        secret ? (
          "Replace"
        ) : (
          <>
            <Plus /> New secret
          </>
        )
      }
      variant={secret && "ghost"}
      title={secret ? `Replace ${secret.name}` : "New secret"}
      verb="Save secret"
      submit={(text) =>
        save({
          kind: "inference_secret",
          name: secret?.name ?? text("name").trim(),
          revision: secret?.revision ?? null,
          fields: [{ path: ["spec", "value"], value: text("value").trim() }],
        })
      }
    >
      {!secret && (
        <Field label="Name">
          <Input name="name" required placeholder="openai-key" autoComplete="off" />
        </Field>
      )}
      <Field label="API key" hint="Stored encrypted. Nobody can read it back. Ollama takes any word.">
        <Input name="value" type="password" required autoComplete="new-password" />
      </Field>
    </FormButton>
  );
}

interface SecretCardProps {
  secrets: SecretRow[];
  may: { create: boolean; update: boolean };
  save: Perform<FormSave>;
}

export function SecretCard({ secrets, may, save }: SecretCardProps): ReactElement {
  const columns: Column<SecretRow>[] = [
    {
      header: "Name",
      cell: ({ name }) => (
        <Link href={resourcePath("inference_secret", name)} className="hover:text-accent font-medium">
          {name}
        </Link>
      ),
    },
    {
      header: "Changed",
      className: "text-muted max-sm:hidden",
      cell: ({ updatedAt, updatedBy }) => (
        <>
          <RelativeTime time={updatedAt} /> by {updatedBy}
        </>
      ),
    },
    {
      header: "Actions",
      hideHeader: true,
      className: "w-28 text-right",
      cell: (secret) => may.update && <SecretButton secret={secret} save={save} />,
    },
  ];
  return (
    <Card title="Secrets" flush actions={may.create && <SecretButton save={save} />}>
      <Table
        bare
        label="Secrets"
        columns={columns}
        rows={secrets}
        rowKey={({ name }) => name}
        empty={
          <NothingYet icon={KeyRound} title="No secrets yet" className="py-8">
            Start here, with the provider’s API key.
          </NothingYet>
        }
      />
    </Card>
  );
}
