import { AccessExplorer } from "@/components/access/access-explorer";
import { Page } from "@/components/ui/page";
import { requireMayExplore } from "@/lib/server/access/directory";
import { page } from "@/lib/server/web/page";

export const metadata = { title: "Access explorer" };

export default page((context) => {
  requireMayExplore(context.actor);
  return (
    <Page title="Access explorer" description="Who reaches what, as whom, and why.">
      <AccessExplorer />
    </Page>
  );
});
