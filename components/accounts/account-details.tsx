import type { ComponentProps, ReactElement } from "react";
import { Badge, ChipList, LabelList } from "@/components/ui/badge";
import { Card, Facts } from "@/components/ui/page";
import { RelativeTime } from "@/components/ui/time";
import { LOCAL_CONNECTOR, type Account } from "@/lib/server/auth/accounts";
import { CredentialTable } from "./credential-table";

export function SignInMethod({ account: { invited, connector } }: { account: Account }): ReactElement {
  if (invited) return <Badge tone="warning">Invited</Badge>;
  return connector === LOCAL_CONNECTOR ? <Badge>Password</Badge> : <Badge tone="accent">{connector}</Badge>;
}

type AccountDetailsProps = { account: Account } & Omit<ComponentProps<typeof CredentialTable>, "kind" | "empty">;

export function AccountDetails({ account, ...table }: AccountDetailsProps): ReactElement {
  const traits = Object.entries(account.traits).map(([name, values]) => [name, values.join(", ")] as const);
  return (
    <>
      <Card>
        <Facts
          items={[
            ["Roles", <ChipList key="roles" items={[...account.roles]} />],
            ["Traits", traits.length > 0 && <LabelList key="traits" labels={Object.fromEntries(traits)} />],
            ["Sign-in", <SignInMethod key="method" account={account} />],
            ["Last sign-in", account.signedInAt ? <RelativeTime key="last" time={account.signedInAt} /> : "Never"],
            ["Expires", account.expiresAt ? <RelativeTime key="expires" time={account.expiresAt} /> : undefined],
            [
              "Created",
              <span key="created">
                <RelativeTime time={account.createdAt} /> by {account.createdBy}
              </span>,
            ],
          ]}
        />
      </Card>
      <Card title="Sessions" flush>
        <CredentialTable kind="session" {...table} />
      </Card>
      <Card title="API tokens" flush>
        <CredentialTable kind="token" {...table} />
      </Card>
    </>
  );
}
