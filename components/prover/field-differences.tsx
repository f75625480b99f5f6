import type { ReactElement } from "react";
import { Table, type Column } from "@/components/ui/table";
import type { FieldDifference, Side } from "@/lib/prover/types";
import type { Sides } from "./witness-card";

const WRAPS = "py-2 align-top whitespace-normal wrap-anywhere";

export function FieldDifferences({
  differences,
  sides,
}: {
  differences: FieldDifference[];
  sides: Sides;
}): ReactElement {
  const values = (side: Side): Column<FieldDifference> => ({
    header: sides[side].title,
    className: WRAPS,
    cell: ({ [side]: value }) =>
      value === null ? <span className="text-faint">not set</span> : <code className="text-xs">{value}</code>,
  });
  const columns: Column<FieldDifference>[] = [
    { header: "Field", className: WRAPS, cell: ({ field }) => <code className="text-muted text-xs">{field}</code> },
    values("first"),
    values("second"),
  ];
  return (
    <Table label="Fields that differ" columns={columns} rows={differences} rowKey={(row) => JSON.stringify(row)} />
  );
}
