import type { Metadata } from "next";
import { headers } from "next/headers";
import { ForwarderCard } from "@/components/forwarders/forwarder-card";
import { SetupSteps } from "@/components/forwarders/setup-steps";
import { KeepRefreshing } from "@/components/recordings/keep-refreshing";
import { Send } from "@/components/ui/icons";
import { Card, Page } from "@/components/ui/page";
import { NothingYet } from "@/components/ui/states";
import { listForwarders } from "@/lib/server/forwarders/status";
import { page } from "@/lib/server/web/page";
import { originOf } from "@/lib/server/web/site";

export const metadata: Metadata = { title: "Forwarders" };

export default page(async (context) => {
  const forwarders = await listForwarders(context);
  const consoleUrl = originOf(await headers());
  return (
    <Page
      title="Forwarders"
      aside={forwarders.length}
      width="narrow"
      description="A forwarder sends the audit log and recordings to Fluentd or Fluent Bit, each event at least once."
    >
      {forwarders.map((forwarder) => (
        <ForwarderCard key={`${forwarder.owner}/${forwarder.id}`} {...forwarder} />
      ))}
      {forwarders.length === 0 && (
        <Card flush>
          <NothingYet icon={Send} title="No forwarder has reported" className="py-8">
            One appears here as soon as it starts.
          </NothingYet>
        </Card>
      )}
      <SetupSteps consoleUrl={consoleUrl} />
      <KeepRefreshing />
    </Page>
  );
});
