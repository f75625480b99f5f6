import type { Metadata } from "next";
import { BackfillButton } from "@/components/summaries/backfill-button";
import { ModelCard } from "@/components/summaries/model-card";
import { inferencePolicyPath } from "@/components/summaries/paths";
import { PolicyTable } from "@/components/summaries/policy-table";
import { SecretCard } from "@/components/summaries/secret-card";
import { ButtonLink } from "@/components/ui/button";
import { Plus } from "@/components/ui/icons";
import { Card, Page } from "@/components/ui/page";
import { mightBeAllowed } from "@/lib/server/auth/permissions";
import { maySummarize } from "@/lib/server/summaries/request";
import { loadSetup } from "@/lib/server/summaries/setup";
import { page } from "@/lib/server/web/page";
import { backfillSummaries, estimateSummaries, saveInferenceForm, testModel } from "./actions";

export const metadata: Metadata = { title: "Summaries" };

export default page(async (context) => {
  const { policies, models, secrets } = await loadSetup(context);
  const rightsOn = (kind: string): { create: boolean; update: boolean } => ({
    create: mightBeAllowed(context.actor, "create", kind),
    update: mightBeAllowed(context.actor, "update", kind),
  });
  return (
    <Page
      title="Summaries"
      description="When a recording is stored, the first inference policy that matches it, in order of name, sends its transcript to a model."
      actions={
        policies.length > 0 &&
        maySummarize(context.actor) && <BackfillButton estimate={estimateSummaries} start={backfillSummaries} />
      }
    >
      {/* In the order in which they are set up: each names the one before. */}
      {secrets && <SecretCard secrets={secrets} may={rightsOn("inference_secret")} save={saveInferenceForm} />}
      {models && (
        <ModelCard
          models={models}
          secrets={secrets?.map(({ name }) => name)}
          may={rightsOn("inference_model")}
          save={saveInferenceForm}
          test={testModel}
        />
      )}
      <Card
        title="Inference policies"
        flush
        actions={
          rightsOn("inference_policy").create && (
            <ButtonLink size="sm" href={inferencePolicyPath()}>
              <Plus /> New policy
            </ButtonLink>
          )
        }
      >
        <PolicyTable policies={policies} models={models} mayEdit={rightsOn("inference_policy").update} />
      </Card>
    </Page>
  );
});
