import type { Metadata } from "next";
import { saveYaml } from "@/app/(console)/resources/actions";
import { LintView } from "@/components/lint/lint-view";
import { WithRoles } from "@/components/prover/with-roles";
import { requireMayExplore } from "@/lib/server/access/directory";
import { page } from "@/lib/server/web/page";
import { loadHandover } from "@/lib/server/workbench/handover";

export const metadata: Metadata = { title: "Lint" };

export default page(async (context) => {
  requireMayExplore(context.actor);
  return (
    <WithRoles title="Lint" from={await loadHandover(context, "lint")} view={LintView} props={{ save: saveYaml }} />
  );
});
