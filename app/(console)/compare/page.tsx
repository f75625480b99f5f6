import type { Metadata } from "next";
import { CompareView } from "@/components/compare/compare-view";
import { SampleQuestions } from "@/components/compare/sample-questions";
import { WithRoles } from "@/components/prover/with-roles";
import { sampleInUse } from "@/lib/server/sample/load";
import { page } from "@/lib/server/web/page";
import { loadHandover } from "@/lib/server/workbench/handover";

export const metadata: Metadata = { title: "Compare roles" };

export default page(async (context) => {
  // Pasted roles can be compared without the right to read any stored one.
  const from = await loadHandover(context, "compare");
  const suggestions = <SampleQuestions comparisons={(await sampleInUse(context)).comparisons} />;
  return <WithRoles title="Compare roles" from={from} view={CompareView} props={{ suggestions }} />;
});
