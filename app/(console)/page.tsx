import type { Metadata } from "next";
import { SampleQuestions } from "@/components/compare/sample-questions";
import { Counts } from "@/components/overview/counts";
import { NeedsAttention } from "@/components/overview/needs-attention";
import { RecentChanges } from "@/components/overview/recent-changes";
import { SampleNotice } from "@/components/overview/sample-data";
import { Welcome } from "@/components/overview/welcome";
import { ButtonLink } from "@/components/ui/button";
import { Equal, FileUp } from "@/components/ui/icons";
import { Page } from "@/components/ui/page";
import { loadAttention } from "@/lib/server/overview/attention";
import { recentChanges } from "@/lib/server/resources/browse";
import { mightImport } from "@/lib/server/resources/import";
import { countResources, holdsOnlyPresets } from "@/lib/server/resources/queries";
import { sampleInUse } from "@/lib/server/sample/load";
import { page } from "@/lib/server/web/page";
import { loadSample, removeSample } from "./actions";

const CHANGES_SHOWN = 10;

export const metadata: Metadata = { title: "Overview" };

export default page(async (context) => {
  const mayImport = mightImport(context.actor);
  if (mayImport && (await holdsOnlyPresets(context))) return <Welcome loadSample={loadSample} />;

  const sample = await sampleInUse(context);
  const actions = (
    <>
      {mayImport && (
        <ButtonLink href="/import">
          <FileUp /> Import
        </ButtonLink>
      )}
      <ButtonLink href="/compare" variant="primary">
        <Equal /> Compare roles
      </ButtonLink>
    </>
  );
  return (
    <Page title="Overview" actions={actions}>
      {mayImport && sample.resources > 0 && <SampleNotice resources={sample.resources} remove={removeSample} />}
      <Counts counts={await countResources(context)} />
      <NeedsAttention attention={await loadAttention(context)} />
      <SampleQuestions comparisons={sample.comparisons} />
      <RecentChanges changes={await recentChanges(context, CHANGES_SHOWN)} />
    </Page>
  );
});
