import type { Metadata } from "next";
import { ImportForm } from "@/components/import/import-form";
import { Page } from "@/components/ui/page";
import { requireMightImport } from "@/lib/server/resources/import";
import { page } from "@/lib/server/web/page";

export const metadata: Metadata = { title: "Import" };

export default page(({ actor }) => {
  requireMightImport(actor);
  return (
    <Page
      title="Import"
      description="Roles, users, nodes, apps, databases, Kubernetes clusters and desktops, as tctl get prints them."
    >
      <ImportForm />
    </Page>
  );
});
