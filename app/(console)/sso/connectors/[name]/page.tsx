import type { Metadata } from "next";
import { headers } from "next/headers";
import { remove, saveYaml } from "@/app/(console)/resources/actions";
import { dryRunAction } from "@/app/(console)/sso/actions";
import { Builder } from "@/components/sso/builder/builder";
import { SavedActions } from "@/components/sso/saved-actions";
import { can } from "@/lib/server/auth/permissions";
import { textVersionOf } from "@/lib/server/resources/edit";
import { getResource } from "@/lib/server/resources/queries";
import { heldSecretFields } from "@/lib/server/resources/secret-fields";
import { knownRoleNames } from "@/lib/server/sso/listing";
import { page } from "@/lib/server/web/page";
import { originOf } from "@/lib/server/web/site";

export const metadata: Metadata = { title: "Connector" };

export default page(async (context, { params }: { params: Promise<{ name: string }> }) => {
  const { store, actor } = context;
  const stored = await getResource(context, "oidc", decodeURIComponent((await params).name));
  const surroundings = {
    origin: originOf(await headers()),
    roleNames: await knownRoleNames(context),
    heldSecrets: await heldSecretFields(store, stored),
  };
  return (
    <Builder
      name={stored.name}
      opened={textVersionOf(stored)}
      surroundings={surroundings}
      existing={[]}
      mayWrite={can(actor, "update", "oidc", { resource: stored.value })}
      save={saveYaml}
      runDry={dryRunAction}
      actions={
        <SavedActions actor={actor} stored={stored} remove={remove}>
          <p>Its secrets are erased, and everyone who signed in through it is signed out.</p>
        </SavedActions>
      }
    />
  );
});
