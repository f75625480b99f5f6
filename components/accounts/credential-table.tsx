"use client";

import { useState, type ReactElement, type ReactNode } from "react";
import type { Perform } from "@/components/ui/action-form";
import { Badge, Blank } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { Table, type Column } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import { toast } from "@/components/ui/toast";
import type { CredentialKind, CredentialSummary } from "@/lib/server/auth/credentials";
import { browserName } from "./browser-name";

type CredentialColumn = Column<CredentialSummary>;

const nameOf = ({ kind, label }: CredentialSummary): string =>
  kind === "session" ? browserName(label) : label || "Unnamed";

const DETAILS: Record<CredentialKind, CredentialColumn[]> = {
  session: [
    {
      header: "Address",
      className: "max-md:hidden",
      cell: ({ address }) => (address ? <code className="text-xs">{address}</code> : <Blank />),
    },
  ],
  token: [
    {
      header: "Acts as",
      cell: ({ user, createdBy }) => (
        <>
          {user} {createdBy !== user && <span className="text-faint">signed by {createdBy}</span>}
        </>
      ),
    },
  ],
};

const TIMES: CredentialColumn[] = [
  { header: "Created", className: "w-32 max-xl:hidden", cell: ({ createdAt }) => <RelativeTime time={createdAt} /> },
  {
    header: "Last used",
    className: "w-32 max-lg:hidden",
    cell: ({ usedAt }) => (usedAt ? <RelativeTime time={usedAt} /> : <Blank />),
  },
  { header: "Expires", className: "w-28 max-sm:hidden", cell: ({ expiresAt }) => <RelativeTime time={expiresAt} /> },
];

interface CredentialTableProps {
  kind: CredentialKind;
  credentials: CredentialSummary[];
  /** The session that is looking. */
  currentId?: string;
  /** Absent for someone who may only look. */
  revoke?: Perform<{ id: string }>;
  /** Stands alone on a page, with this in place of no rows. Otherwise it is inside a card. */
  empty?: ReactNode;
}

export function CredentialTable({ kind, credentials, currentId, revoke, empty }: CredentialTableProps): ReactElement {
  const [chosen, setChosen] = useState<CredentialSummary>();
  async function onConfirm(): Promise<string | undefined> {
    const result = chosen && (await revoke?.({ id: chosen.id }));
    if (!result?.ok) return result?.error.message;
    toast(`The ${kind} has been revoked.`);
  }

  const columns: CredentialColumn[] = [
    {
      header: kind === "session" ? "Browser" : "Purpose",
      cell: (row) => <span className="font-medium">{nameOf(row)}</span>,
    },
    ...DETAILS[kind],
    ...TIMES,
    {
      header: "Actions",
      hideHeader: true,
      className: "w-32 text-right",
      cell: (row) =>
        row.id === currentId ? (
          <Badge tone="success">This session</Badge>
        ) : (
          revoke && (
            <Button variant="ghost" size="sm" aria-label={`Revoke ${nameOf(row)}`} onClick={() => setChosen(row)}>
              Revoke
            </Button>
          )
        ),
    },
  ];
  return (
    <>
      <Table
        label={kind === "session" ? "Sessions" : "API tokens"}
        columns={columns}
        rows={credentials.filter((credential) => credential.kind === kind)}
        rowKey={({ id }) => id}
        bare={!empty}
        empty={empty ?? <p className="text-faint px-4 py-3">None.</p>}
      />
      <ConfirmDialog
        open={chosen !== undefined}
        onClose={() => setChosen(undefined)}
        title={`Revoke this ${kind}?`}
        verb={`Revoke ${kind}`}
        onConfirm={onConfirm}
      >
        <p>
          <strong className="text-fg font-medium wrap-anywhere">{chosen && nameOf(chosen)}</strong>{" "}
          {kind === "session" ? "is signed out at once." : "stops working at once, for whatever uses it."}
        </p>
      </ConfirmDialog>
    </>
  );
}
