"use client";

import { useRouter } from "next/navigation";
import { useState, type ReactElement } from "react";
import { resourcePath } from "@/components/resources/paths";
import type { Perform } from "@/components/ui/action-form";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { formatCount } from "@/components/ui/format";
import { Cpu } from "@/components/ui/icons";
import { Link } from "@/components/ui/link";
import { Notice } from "@/components/ui/notice";
import { Card } from "@/components/ui/page";
import { NothingYet } from "@/components/ui/states";
import { Table, type Column } from "@/components/ui/table";
import type { FormSave, ModelRow } from "@/lib/server/summaries/setup";
import type { ConnectionTest } from "@/lib/server/summaries/test-connection";
import { ModelButton } from "./model-button";

interface ModelCardProps {
  models: ModelRow[];
  /** Absent for someone who may not list them. */
  secrets: string[] | undefined;
  may: { create: boolean; update: boolean };
  save: Perform<FormSave>;
  test: Perform<{ name: string }, ConnectionTest>;
}

export function ModelCard({ models, secrets, may, save, test }: ModelCardProps): ReactElement {
  const router = useRouter();
  const [tested, setTested] = useState<{ name: string; outcome?: ConnectionTest }>();

  async function runTest(name: string): Promise<void> {
    setTested({ name });
    const result = await test({ name }).catch(() => undefined);
    const outcome = result?.ok
      ? result.value
      : { ok: false, message: result?.error.message ?? "Gatehouse did not answer" };
    setTested({ name, outcome });
    router.refresh();
  }

  const columns: Column<ModelRow>[] = [
    {
      header: "Name",
      cell: ({ name, openai }) => (
        <span className="flex items-center gap-2">
          <Link href={resourcePath("inference_model", name)} className="hover:text-accent truncate font-medium">
            {name}
          </Link>
          {!openai && <Badge>Bedrock: not run here</Badge>}
          {openai && secrets?.includes(openai.secretName) === false && <Badge tone="warning">No secret</Badge>}
        </span>
      ),
    },
    {
      header: "Model",
      className: "max-lg:hidden",
      cell: ({ id, openai }) => (
        <span className="font-mono text-xs">
          {id} {openai && <span className="text-faint">at {new URL(openai.baseUrl).host}</span>}
        </span>
      ),
    },
    {
      header: "Tokens today (UTC)",
      className: "w-48 text-right tabular-nums max-sm:hidden",
      cell: ({ tokensToday, dailyBudget }) => (
        <>
          {formatCount(tokensToday)} {dailyBudget && <span className="text-faint">of {formatCount(dailyBudget)}</span>}
        </>
      ),
    },
    {
      header: "In 30 days",
      className: "w-28 text-right tabular-nums max-xl:hidden",
      cell: ({ tokensLately }) => formatCount(tokensLately),
    },
    {
      header: "Actions",
      hideHeader: true,
      className: "w-52 text-right",
      cell: (model) =>
        may.update &&
        model.openai && (
          <span className="flex justify-end gap-1">
            <Button
              size="sm"
              variant="ghost"
              pending={tested?.name === model.name && !tested.outcome}
              onClick={() => runTest(model.name)}
            >
              Test connection
            </Button>
            <ModelButton model={model} secrets={secrets ?? []} save={save} />
          </span>
        ),
    },
  ];

  return (
    <Card title="Models" flush actions={may.create && <ModelButton secrets={secrets ?? []} save={save} />}>
      <Table
        bare
        label="Models"
        columns={columns}
        rows={models}
        rowKey={({ name }) => name}
        empty={
          <NothingYet icon={Cpu} title="No models yet" className="py-8">
            OpenAI, or a server that speaks its API, such as LiteLLM or Ollama.
          </NothingYet>
        }
      />
      <div aria-live="polite">
        {tested?.outcome && (
          <Notice
            className="m-3"
            tone={tested.outcome.ok ? "success" : "warning"}
            title={`${tested.name} ${tested.outcome.ok ? "works" : "does not work"}`}
          >
            {tested.outcome.message}
          </Notice>
        )}
      </div>
    </Card>
  );
}
