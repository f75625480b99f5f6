import type { Metadata } from "next";
import { headers } from "next/headers";
import { saveYaml } from "@/app/(console)/resources/actions";
import { dryRunAction } from "@/app/(console)/sso/actions";
import { Builder } from "@/components/sso/builder/builder";
import { SSO_PATH } from "@/components/sso/paths";
import { PresetTiles } from "@/components/sso/preset-tiles";
import { connectorStarter } from "@/components/sso/starters";
import { Page } from "@/components/ui/page";
import { textParam, type SearchParams } from "@/components/ui/search-params";
import { PROVIDER_NAMES } from "@/lib/oidc/providers";
import { requireMightBeAllowed } from "@/lib/server/auth/permissions";
import { knownRoleNames, namesOfKind } from "@/lib/server/sso/listing";
import { page } from "@/lib/server/web/page";
import { originOf } from "@/lib/server/web/site";

export const metadata: Metadata = { title: "New connector" };

export default page(async (context, props: { searchParams: Promise<SearchParams> }) => {
  requireMightBeAllowed(context.actor, "create", "oidc");
  const wanted = textParam(await props.searchParams, "preset");
  const preset = PROVIDER_NAMES.find((name) => name === wanted);
  if (!preset) {
    return (
      <Page
        title="New connector"
        parents={[{ label: "Single sign-on", href: SSO_PATH }]}
        description="Which identity provider is it for?"
      >
        <PresetTiles />
      </Page>
    );
  }
  const origin = originOf(await headers());
  return (
    <Builder
      key={preset}
      opened={{ yaml: connectorStarter(preset, origin), revision: null }}
      surroundings={{ origin, roleNames: await knownRoleNames(context), heldSecrets: [] }}
      existing={await namesOfKind(context, "oidc")}
      mayWrite
      save={saveYaml}
      runDry={dryRunAction}
    />
  );
});
