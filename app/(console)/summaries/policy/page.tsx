import type { Metadata } from "next";
import { previewInferencePolicy, saveInferenceForm } from "@/app/(console)/summaries/actions";
import { resourcePath } from "@/components/resources/paths";
import { SUMMARIES_PATH } from "@/components/summaries/paths";
import { PolicyForm } from "@/components/summaries/policy-form";
import { ButtonLink } from "@/components/ui/button";
import { Page } from "@/components/ui/page";
import { textParam, type SearchParams } from "@/components/ui/search-params";
import { requireMightBeAllowed } from "@/lib/server/auth/permissions";
import { notFound } from "@/lib/server/resources/queries";
import { loadSetup } from "@/lib/server/summaries/setup";
import { page } from "@/lib/server/web/page";

export const metadata: Metadata = { title: "Inference policy" };

export default page(async (context, props: { searchParams: Promise<SearchParams> }) => {
  const name = textParam(await props.searchParams, "name");
  requireMightBeAllowed(context.actor, name ? "update" : "create", "inference_policy");
  const { policies, models = [] } = await loadSetup(context);
  const policy = policies.find((other) => other.name === name);
  if (name && !policy) throw notFound("inference_policy", name);
  return (
    <Page
      title={name || "New policy"}
      parents={[{ label: "Summaries", href: SUMMARIES_PATH }]}
      actions={
        policy && <ButtonLink href={resourcePath("inference_policy", name)}>YAML, history and deletion</ButtonLink>
      }
    >
      <PolicyForm
        key={name}
        policy={policy}
        models={models.map((model) => model.name)}
        save={saveInferenceForm}
        preview={previewInferencePolicy}
      />
    </Page>
  );
});
