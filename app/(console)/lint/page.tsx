import type { Metadata } from "next";
import { saveYaml } from "@/app/(console)/resources/actions";
import { LintView } from "@/components/lint/lint-view";
import { requireMayExplore } from "@/lib/server/access/directory";
import { page } from "@/lib/server/web/page";
import { loadMembers, loadWorkbench } from "@/lib/server/workbench/load";

export const metadata: Metadata = { title: "Lint" };

export default page(async (context) => {
  requireMayExplore(context.actor);
  return <LintView workbench={await loadWorkbench(context)} members={await loadMembers(context)} save={saveYaml} />;
});
