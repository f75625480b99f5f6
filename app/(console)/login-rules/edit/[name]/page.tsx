import type { Metadata } from "next";
import { remove, saveYaml } from "@/app/(console)/resources/actions";
import { dryRunAction } from "@/app/(console)/sso/actions";
import { RuleEditor } from "@/components/sso/rule-editor";
import { SavedActions } from "@/components/sso/saved-actions";
import { can } from "@/lib/server/auth/permissions";
import { textVersionOf } from "@/lib/server/resources/edit";
import { getResource } from "@/lib/server/resources/queries";
import { namesOfKind } from "@/lib/server/sso/listing";
import { page } from "@/lib/server/web/page";

export const metadata: Metadata = { title: "Login rule" };

export default page(async (context, { params }: { params: Promise<{ name: string }> }) => {
  const { actor } = context;
  const stored = await getResource(context, "login_rule", decodeURIComponent((await params).name));
  return (
    <RuleEditor
      name={stored.name}
      opened={textVersionOf(stored)}
      existing={[]}
      connectors={(await namesOfKind(context, "oidc")).map(({ name }) => name)}
      mayWrite={can(actor, "update", "login_rule", { resource: stored.value })}
      save={saveYaml}
      runDry={dryRunAction}
      actions={<SavedActions actor={actor} stored={stored} remove={remove} />}
    />
  );
});
