import type { Metadata } from "next";
import { CompareView } from "@/components/compare/compare-view";
import { SampleQuestions } from "@/components/compare/sample-questions";
import { parseRole } from "@/lib/resources/role";
import { allResources, listableKinds } from "@/lib/server/resources/queries";
import { yamlOf } from "@/lib/server/resources/stored";
import { sampleInUse } from "@/lib/server/sample/load";
import { page } from "@/lib/server/web/page";

export const metadata: Metadata = { title: "Compare roles" };

export default page(async (context) => {
  // Pasted roles can be compared without the right to read any stored one.
  const roles = listableKinds(context.actor).includes("role") ? await allResources(context, "role") : [];
  const stored = roles.map((role) => ({
    name: role.name,
    description: parseRole(role.value).metadata.description,
    text: yamlOf(role),
  }));
  const { comparisons } = await sampleInUse(context);
  return <CompareView stored={stored} suggestions={<SampleQuestions comparisons={comparisons} />} />;
});
