import type { ReactElement } from "react";
import { CopyableLine } from "@/components/ui/copy";
import { Card } from "@/components/ui/page";

export function SetupSteps({ consoleUrl }: { consoleUrl: string }): ReactElement {
  const steps = [
    ["Write the certificates and settings.", `gatehouse forward configure forwarder ${consoleUrl}`],
    ["On the console’s host, add its role and user.", "gatehouse create forwarder/teleport-event-handler-role.yaml"],
    [
      "Sign its token there too.",
      "gatehouse auth sign --user teleport-event-handler --ttl 90d --out forwarder/identity",
    ],
    ["Start the collector.", "fluentd -c forwarder/fluent.conf"],
    ["Start the forwarder.", "gatehouse forward --config forwarder/teleport-event-handler.toml"],
  ] as const;
  return (
    <Card title="Set one up">
      <ol className="marker:text-faint flex list-decimal flex-col gap-3 pl-5">
        {steps.map(([step, command]) => (
          <li key={step} className="pl-1">
            <p className="text-muted mb-1">{step}</p>
            <CopyableLine text={command} />
          </li>
        ))}
      </ol>
    </Card>
  );
}
