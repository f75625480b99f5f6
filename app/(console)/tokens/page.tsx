import type { Metadata } from "next";
import { CredentialTable } from "@/components/accounts/credential-table";
import { NewTokenButton } from "@/components/accounts/new-token-button";
import { KeyRound } from "@/components/ui/icons";
import { Page } from "@/components/ui/page";
import { NothingYet } from "@/components/ui/states";
import { isAdministrator } from "@/lib/server/auth/administrators";
import { listTokens } from "@/lib/server/auth/credentials";
import { page } from "@/lib/server/web/page";
import { revokeCredentialAction, signTokenAction } from "./actions";

export const metadata: Metadata = { title: "API tokens" };

export default page(async (context) => {
  const { actor } = context;
  const tokens = await listTokens(context);
  return (
    <Page
      title="API tokens"
      aside={tokens.length}
      description={
        <>
          A token lets a script or the command line act as someone, with their roles, through{" "}
          <a href="/api/v1/openapi.json" className="link underline">
            the HTTP API
          </a>
          .
        </>
      }
      actions={<NewTokenButton sign={signTokenAction} user={actor.name} forAnyone={isAdministrator(actor)} />}
    >
      <CredentialTable
        kind="token"
        credentials={tokens}
        revoke={revokeCredentialAction}
        empty={
          <NothingYet icon={KeyRound} title="No tokens">
            Make one here, or on the console’s host with <code className="text-xs">gatehouse auth sign</code>.
          </NothingYet>
        }
      />
    </Page>
  );
});
