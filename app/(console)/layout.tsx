import type { ReactElement, ReactNode } from "react";
import { signOutAction } from "@/app/(auth)/actions";
import { AccountMenu } from "@/components/accounts/account-menu";
import { Frame } from "@/components/frame/frame";
import { ACTIONS, DESTINATIONS } from "@/components/frame/navigation";
import { LockGate } from "@/components/locks/lock-gate";
import { mightBeAllowed } from "@/lib/server/auth/permissions";
import { mightImport } from "@/lib/server/resources/import";
import { pageContext } from "@/lib/server/web/page";
import { searchResources } from "./actions";

export default async function ConsoleLayout({ children }: { children: ReactNode }): Promise<ReactElement> {
  const { actor } = await pageContext();
  const hidden = [...DESTINATIONS, ...ACTIONS].filter(({ needs }) => needs && !mightBeAllowed(actor, ...needs));
  return (
    <LockGate signOut={signOutAction}>
      <Frame
        hidden={[...hidden.map(({ href }) => href), ...(mightImport(actor) ? [] : ["/import"])]}
        search={searchResources}
        account={<AccountMenu name={actor.name} signOut={signOutAction} />}
      >
        {children}
      </Frame>
    </LockGate>
  );
}
