import type { Metadata } from "next";
import { revokeCredentialAction } from "@/app/(console)/tokens/actions";
import { AccountDetails } from "@/components/accounts/account-details";
import { ChangePasswordButton } from "@/components/accounts/change-password-button";
import { Page } from "@/components/ui/page";
import { getAccount, LOCAL_CONNECTOR } from "@/lib/server/auth/accounts";
import { listCredentials } from "@/lib/server/auth/credentials";
import { page } from "@/lib/server/web/page";
import { changePasswordAction } from "./actions";

export const metadata: Metadata = { title: "Your profile" };

export default page(async (context) => {
  const { name, credentialId } = context.actor;
  const account = await getAccount(context, name);
  return (
    <Page
      title="Your profile"
      aside={name}
      actions={account.connector === LOCAL_CONNECTOR && <ChangePasswordButton change={changePasswordAction} />}
    >
      <AccountDetails
        account={account}
        credentials={await listCredentials(context, name)}
        currentId={credentialId}
        revoke={revokeCredentialAction}
      />
    </Page>
  );
});
