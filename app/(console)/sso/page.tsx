import type { Metadata } from "next";
import { DefaultButton } from "@/components/sso/default-button";
import { connectorPath, SSO_PATH } from "@/components/sso/paths";
import { PresetTiles } from "@/components/sso/preset-tiles";
import { Badge, ChipList } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { countOf } from "@/components/ui/format";
import { LogIn, Plus } from "@/components/ui/icons";
import { Page } from "@/components/ui/page";
import { NothingYet } from "@/components/ui/states";
import { Table, type Column } from "@/components/ui/table";
import { mightBeAllowed } from "@/lib/server/auth/permissions";
import { listConnectors, type ConnectorSummary } from "@/lib/server/sso/listing";
import { page } from "@/lib/server/web/page";
import { setDefaultConnectorAction } from "./actions";

export const metadata: Metadata = { title: "Single sign-on" };

const COLUMNS: Column<ConnectorSummary>[] = [
  { header: "Name", cell: ({ name }) => name, className: "lg:w-40" },
  { header: "Button", cell: ({ label }) => label, className: "w-44 text-muted max-2xl:hidden" },
  {
    header: "Issuer",
    cell: ({ issuer }) => <span className="text-muted font-mono text-xs">{issuer}</span>,
    className: "max-lg:hidden",
  },
  { header: "Roles", cell: ({ roles }) => <ChipList items={roles} max={2} />, className: "max-xl:hidden" },
  {
    header: "State",
    className: "md:w-52",
    cell: ({ isDefault, hasSecret, findings }) => (
      <span className="flex gap-1">
        {!isDefault && hasSecret && <Badge tone="success">offered</Badge>}
        {isDefault && <Badge tone="accent">default</Badge>}
        {!hasSecret && <Badge tone="danger">no secret</Badge>}
        {findings > 0 && <Badge tone="warning">{countOf(findings, "warning")}</Badge>}
      </span>
    ),
  },
];

const DEFAULT_COLUMN: Column<ConnectorSummary> = {
  header: "Default",
  hideHeader: true,
  className: "w-40 text-right",
  cell: ({ name, isDefault }) => (
    <DefaultButton name={name} isDefault={isDefault} setDefault={setDefaultConnectorAction} />
  ),
};

export default page(async (context) => {
  const connectors = await listConnectors(context);
  const mayCreate = mightBeAllowed(context.actor, "create", "oidc");
  const maySetDefault = mightBeAllowed(context.actor, "update", "cluster_auth_preference");
  return (
    <Page
      title="Single sign-on"
      aside={connectors.length}
      description="A saved connector lets people sign in to this console, and can be exported to a cluster. Local sign-in always stays."
      actions={
        mayCreate && (
          <ButtonLink href={`${SSO_PATH}/new`} variant="primary">
            <Plus /> New connector
          </ButtonLink>
        )
      }
    >
      <Table
        label="Connectors"
        columns={maySetDefault ? [...COLUMNS, DEFAULT_COLUMN] : COLUMNS}
        rows={connectors}
        rowKey={({ name }) => name}
        rowHref={({ name }) => connectorPath(name)}
        empty={
          <NothingYet icon={LogIn} title="No connectors" className="py-12">
            Build one, try it on pasted claims, and test it with a real login before anyone depends on it. To look
            around first, <code className="text-xs whitespace-nowrap">gatehouse serve --demo</code> runs a sample
            provider.
          </NothingYet>
        }
      />
      {connectors.length === 0 && mayCreate && <PresetTiles />}
    </Page>
  );
});
