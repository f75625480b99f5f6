import type { ReactElement } from "react";
import { lockPath } from "@/components/locks/paths";
import { TargetNames } from "@/components/locks/target-name";
import { Badge, Blank } from "@/components/ui/badge";
import { Link } from "@/components/ui/link";
import { Card } from "@/components/ui/page";
import { Table, type Column } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import type { Tone } from "@/components/ui/tone";
import type { Difference } from "@/lib/server/cluster/differences";
import type { OpenPush } from "@/lib/server/cluster/lock-state";
import type { ClusterStatus, Health } from "@/lib/server/cluster/status";
import { reviewPath } from "./paths";

type Part = ClusterStatus["parts"][number];

const HEALTH: Record<Health, [words: string, tone: Tone]> = {
  healthy: ["Healthy", "success"],
  failing: ["Failing", "danger"],
  stale: ["Out of date", "warning"],
  unsupported: ["Not supported", "neutral"],
};

const ACTIONS = { create: "New in Gatehouse", update: "Changed in Gatehouse", delete: "Deleted in Gatehouse" };

function Reason({ text }: { text?: string | null }): ReactElement {
  return text ? <p className="wrap-anywhere lg:py-1.5 whitespace-normal first-letter:uppercase">{text}</p> : <Blank />;
}

function PartDetail({ part: { failing, detail, lastError, lastErrorAt } }: { part: Part }): ReactElement {
  if (failing) return <Reason text={lastError} />;
  return (
    <span className="text-muted">
      {detail}{" "}
      {lastErrorAt && (
        <span className="text-faint" title={lastError ?? undefined}>
          Last failed <RelativeTime time={lastErrorAt} />: {lastError}
        </span>
      )}
    </span>
  );
}

const PART_COLUMNS: Column<Part>[] = [
  { header: "Part", className: "w-48 xl:w-64", cell: ({ name }) => name },
  {
    header: "Health",
    className: "w-36",
    cell: ({ health }) => <Badge tone={HEALTH[health][1]}>{HEALTH[health][0]}</Badge>,
  },
  { header: "Detail", cell: (part) => <PartDetail part={part} /> },
  {
    header: "Last success",
    className: "w-36 max-lg:hidden",
    cell: ({ lastSuccessAt, health }) =>
      health === "unsupported" ? <Blank /> : lastSuccessAt ? <RelativeTime time={lastSuccessAt} /> : "Never",
  },
];

const DIFFERENCE_COLUMNS: Column<Difference>[] = [
  { header: "Resource", className: "w-48 xl:w-64", cell: ({ kind, name }) => `${kind}/${name}` },
  {
    header: "State",
    className: "w-36",
    cell: ({ drift }) => <Badge tone={drift ? "warning" : "accent"}>{drift ? "Drift" : "Not applied"}</Badge>,
  },
  { header: "Detail", cell: ({ drift, action }) => <Reason text={drift ?? (action && ACTIONS[action])} /> },
];

const PUSH_COLUMNS: Column<OpenPush>[] = [
  {
    header: "Lock",
    className: "w-48 xl:w-64",
    cell: ({ name, target }) =>
      !target ? (
        `Removal of ${name}`
      ) : (
        <Link href={lockPath(name)} className="link">
          <TargetNames target={target} />
        </Link>
      ),
  },
  {
    header: "State",
    className: "w-36",
    cell: ({ state, partly }) =>
      state === "failed" && !partly ? (
        <Badge tone="danger">Failed</Badge>
      ) : (
        <Badge tone="warning">{partly ? "Partly in force" : "Pending"}</Badge>
      ),
  },
  { header: "Reason", cell: ({ reason }) => <Reason text={reason} /> },
];

export function StatusTables({ link, parts, differences, pushes }: ClusterStatus): ReactElement {
  return (
    <>
      {pushes.length > 0 && (
        <Card flush title="Locks that have not arrived">
          <Table
            bare
            stacks
            label="Locks that have not arrived"
            columns={PUSH_COLUMNS}
            rows={pushes}
            rowKey={({ name }) => name}
          />
        </Card>
      )}
      {link && (
        <Card flush title="Changes to review">
          <Table
            bare
            stacks
            label="Changes to review"
            columns={DIFFERENCE_COLUMNS}
            rows={differences}
            rowKey={({ kind, name }) => `${kind}/${name}`}
            rowHref={({ kind, name }) => reviewPath(kind, name)}
            empty={<p className="text-muted px-4 py-3">No edit waits to be applied, and no drift has been seen.</p>}
          />
        </Card>
      )}
      <Card flush title="Health">
        <Table
          bare
          stacks
          label="Health"
          columns={PART_COLUMNS}
          rows={parts}
          rowKey={({ name }) => name}
          empty={<p className="text-muted px-4 py-3">The first pull is under way.</p>}
        />
      </Card>
    </>
  );
}
