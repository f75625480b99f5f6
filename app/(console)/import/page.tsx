import type { Metadata } from "next";
import { ImportForm } from "@/components/import/import-form";
import { Link } from "@/components/ui/link";
import { Page } from "@/components/ui/page";
import { requireMightImport } from "@/lib/server/resources/import";
import { page } from "@/lib/server/web/page";

export const metadata: Metadata = { title: "Import" };

export default page(({ actor }) => {
  requireMightImport(actor);
  return (
    <Page
      title="Import"
      description={
        <>
          Roles, users, inventory, locks and connectors, as <code className="text-xs">tctl get</code> prints them.{" "}
          <Link href="/audit" className="link">
            Events
          </Link>{" "}
          and{" "}
          <Link href="/recordings" className="link">
            sessions
          </Link>{" "}
          are imported on their own pages.
        </>
      }
    >
      <ImportForm />
    </Page>
  );
});
