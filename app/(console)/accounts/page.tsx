import type { Metadata } from "next";
import { SignInMethod } from "@/components/accounts/account-details";
import { InviteButton } from "@/components/accounts/invite-button";
import { Badge, Blank, ChipList } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { Page, Toolbar } from "@/components/ui/page";
import { ResultCount } from "@/components/ui/result-count";
import { SearchBox } from "@/components/ui/search-box";
import { textParam, type SearchParams } from "@/components/ui/search-params";
import { NothingMatches } from "@/components/ui/states";
import { Table } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import { listAccounts } from "@/lib/server/auth/accounts";
import { mightBeAllowed } from "@/lib/server/auth/permissions";
import { page } from "@/lib/server/web/page";
import { inviteAccountAction } from "./actions";
import { roleNames } from "./role-names";

export const metadata: Metadata = { title: "Accounts" };

export default page<{ searchParams: Promise<SearchParams> }>(async (context, { searchParams }) => {
  const accounts = await listAccounts(context);
  const query = textParam(await searchParams, "q")
    .trim()
    .toLowerCase();
  const shown = accounts.filter(({ name, roles }) =>
    [name, ...roles].some((text) => text.toLowerCase().includes(query)),
  );
  return (
    <Page
      title="Accounts"
      aside={<ResultCount count={shown.length} searched={shown.length < accounts.length} />}
      description="People who can sign in to Gatehouse. Users imported from a cluster cannot, and no import changes an account."
      actions={
        mightBeAllowed(context.actor, "create", "user") && (
          <InviteButton invite={inviteAccountAction} roleNames={await roleNames(context)} />
        )
      }
    >
      <Toolbar>
        <SearchBox label="Search by name or role" />
      </Toolbar>
      <Table
        label="Accounts"
        rows={shown}
        rowKey={({ name }) => name}
        rowHref={({ name }) => `/accounts/${encodeURIComponent(name)}`}
        empty={
          <NothingMatches action={<ButtonLink href="/accounts">Clear the search</ButtonLink>}>
            No account has this in its name or its roles.
          </NothingMatches>
        }
        columns={[
          {
            header: "Name",
            cell: ({ name }) => (
              <>
                {name} {name === context.actor.name && <Badge className="ml-1">You</Badge>}
              </>
            ),
          },
          { header: "Roles", cell: ({ roles }) => <ChipList items={[...roles]} max={4} /> },
          { header: "Sign-in", className: "w-40 max-sm:hidden", cell: (account) => <SignInMethod account={account} /> },
          {
            header: "Last sign-in",
            className: "w-40 max-lg:hidden",
            cell: ({ signedInAt }) => (signedInAt ? <RelativeTime time={signedInAt} /> : <Blank />),
          },
        ]}
      />
    </Page>
  );
});
