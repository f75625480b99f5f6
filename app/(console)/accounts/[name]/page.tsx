import type { Metadata } from "next";
import { deleteAccountAction, resetAccountAction, updateAccountAction } from "@/app/(console)/accounts/actions";
import { roleNames } from "@/app/(console)/accounts/role-names";
import { revokeCredentialAction } from "@/app/(console)/tokens/actions";
import { DeleteAccountButton, EditAccountButton, ResetAccountButton } from "@/components/accounts/account-buttons";
import { AccountDetails } from "@/components/accounts/account-details";
import { LockLink } from "@/components/locks/lock-link";
import { Page } from "@/components/ui/page";
import { getAccount, LOCAL_CONNECTOR } from "@/lib/server/auth/accounts";
import { listCredentials } from "@/lib/server/auth/credentials";
import { can } from "@/lib/server/auth/permissions";
import { accountSubject } from "@/lib/server/auth/user-access";
import { page } from "@/lib/server/web/page";

export const metadata: Metadata = { title: "Account" };

export default page<{ params: Promise<{ name: string }> }>(async (context, { params }) => {
  const { actor } = context;
  const account = await getAccount(context, decodeURIComponent((await params).name));
  const { name } = account;
  const may = (verb: string): boolean => can(actor, verb, "user", accountSubject(name, account));
  return (
    <Page
      title={name}
      parents={[{ label: "Accounts", href: "/accounts" }]}
      actions={
        <>
          {may("update") && (
            <EditAccountButton account={account} roleNames={await roleNames(context)} update={updateAccountAction} />
          )}
          {may("update") && account.connector === LOCAL_CONNECTOR && (
            <ResetAccountButton account={account} reset={resetAccountAction} />
          )}
          <LockLink actor={actor} kind="user" name={name} />
          {may("delete") && (
            <DeleteAccountButton name={name} isOwn={name === actor.name} remove={deleteAccountAction} />
          )}
        </>
      }
    >
      <AccountDetails
        account={account}
        credentials={await listCredentials(context, name)}
        currentId={actor.credentialId}
        revoke={may("update") || name === actor.name ? revokeCredentialAction : undefined}
      />
    </Page>
  );
});
