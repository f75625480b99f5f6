import type { ReactElement } from "react";
import { resourcePath } from "@/components/resources/paths";
import { Badge, ChipList } from "@/components/ui/badge";
import { Sparkles } from "@/components/ui/icons";
import { NothingYet } from "@/components/ui/states";
import { Table, type Column } from "@/components/ui/table";
import type { ModelRow, PolicyRow } from "@/lib/server/summaries/setup";
import { inferencePolicyPath } from "./paths";

interface PolicyTableProps {
  policies: PolicyRow[];
  models: ModelRow[] | undefined;
  mayEdit: boolean;
}

export function PolicyTable({ policies, models, mayEdit }: PolicyTableProps): ReactElement {
  const columns: Column<PolicyRow>[] = [
    { header: "Name", className: "md:w-56", cell: ({ name }) => name },
    { header: "Kinds", className: "w-44 max-sm:hidden", cell: ({ kinds }) => <ChipList items={kinds} max={3} /> },
    {
      header: "Filter",
      className: "max-lg:hidden",
      cell: ({ filter, fault }) => (
        <span title={fault ?? filter}>
          {fault && (
            <Badge tone="danger" className="mr-2">
              Ends the matching
            </Badge>
          )}
          {filter ? (
            <code className="font-mono text-xs">{filter}</code>
          ) : (
            <span className="text-faint">Every session</span>
          )}
        </span>
      ),
    },
    {
      header: "Model",
      className: "md:w-72",
      cell({ model }) {
        const found = models?.find(({ name }) => name === model);
        return (
          <span className="flex items-center gap-2">
            <span className="truncate">{model}</span>
            {models && !found?.openai && <Badge tone="warning">{found ? "Not run here" : "Missing"}</Badge>}
          </span>
        );
      },
    },
  ];
  return (
    <Table
      bare
      label="Policies"
      columns={columns}
      rows={policies}
      rowKey={({ name }) => name}
      rowHref={({ name }) => (mayEdit ? inferencePolicyPath(name) : resourcePath("inference_policy", name))}
      empty={
        <NothingYet icon={Sparkles} title="No inference policies yet" className="py-8">
          Until there is one, no transcript is sent anywhere.
        </NothingYet>
      }
    />
  );
}
