import type { Metadata } from "next";
import { saveYaml } from "@/app/(console)/resources/actions";
import { dryRunAction } from "@/app/(console)/sso/actions";
import { RuleEditor } from "@/components/sso/rule-editor";
import { RULE_STARTER } from "@/components/sso/starters";
import { requireMightBeAllowed } from "@/lib/server/auth/permissions";
import { namesOfKind } from "@/lib/server/sso/listing";
import { page } from "@/lib/server/web/page";

export const metadata: Metadata = { title: "New login rule" };

export default page(async (context) => {
  requireMightBeAllowed(context.actor, "create", "login_rule");
  return (
    <RuleEditor
      opened={{ yaml: RULE_STARTER, revision: null }}
      existing={await namesOfKind(context, "login_rule")}
      connectors={(await namesOfKind(context, "oidc")).map(({ name }) => name)}
      mayWrite
      save={saveYaml}
      runDry={dryRunAction}
    />
  );
});
