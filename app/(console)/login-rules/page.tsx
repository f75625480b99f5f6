import type { Metadata } from "next";
import { rulePath, RULES_PATH } from "@/components/sso/paths";
import { Badge } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { ListOrdered, Plus } from "@/components/ui/icons";
import { Page } from "@/components/ui/page";
import { NothingYet } from "@/components/ui/states";
import { Table, type Column } from "@/components/ui/table";
import type { LoginRule } from "@/lib/resources/login-rule";
import { hasExpired } from "@/lib/resources/metadata";
import { mightBeAllowed } from "@/lib/server/auth/permissions";
import { listLoginRules } from "@/lib/server/sso/listing";
import { page } from "@/lib/server/web/page";

export const metadata: Metadata = { title: "Login rules" };

const COLUMNS: Column<LoginRule>[] = [
  { header: "Name", cell: ({ metadata }) => metadata.name, className: "md:w-56" },
  {
    header: "Priority",
    cell: (rule) => (hasExpired(rule) ? <Badge>expired</Badge> : rule.spec.priority),
    className: "w-28",
  },
  {
    header: "Traits",
    className: "text-muted max-md:hidden",
    cell: ({ spec: { traits_expression: expression, traits_map: map = {} } }) =>
      expression ? <code className="text-xs">{expression}</code> : `Keeps only ${Object.keys(map).join(", ")}`,
  },
];

export default page(async (context) => {
  const rules = await listLoginRules(context);
  return (
    <Page
      title="Login rules"
      aside={rules.length}
      description="At every single sign-on they reshape the person's traits, in this order, before roles are mapped."
      actions={
        mightBeAllowed(context.actor, "create", "login_rule") && (
          <ButtonLink href={`${RULES_PATH}/new`} variant="primary">
            <Plus /> New rule
          </ButtonLink>
        )
      }
    >
      <Table
        label="Login rules"
        columns={COLUMNS}
        rows={rules}
        rowKey={({ metadata }) => metadata.name}
        rowHref={({ metadata }) => rulePath(metadata.name)}
        empty={
          <NothingYet icon={ListOrdered} title="No login rules">
            Claims become traits as they are. A rule can derive a login from an address, or lift a nested claim.
          </NothingYet>
        }
      />
    </Page>
  );
});
