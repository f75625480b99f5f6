import type { ReactElement } from "react";
import { CopyableLine } from "@/components/ui/copy";
import { CircleAlert, CircleCheck, CircleDashed, CircleMinus, type LucideIcon } from "@/components/ui/icons";
import { tctlCommand } from "@/lib/locks/tctl";
import type { Lock } from "@/lib/resources/lock";
import type { LockState } from "@/lib/server/cluster/lock-state";
import { enforcementOf, type Site } from "@/lib/server/locks/enforcement";

const STATES: Record<Site["state"], { words: string; Icon: LucideIcon; colour: string }> = {
  enforced: { words: "in force", Icon: CircleCheck, colour: "text-success" },
  pending: { words: "pending", Icon: CircleDashed, colour: "text-warning" },
  partly: { words: "partly in force", Icon: CircleAlert, colour: "text-warning" },
  unconfirmed: { words: "unconfirmed", Icon: CircleDashed, colour: "text-warning" },
  failed: { words: "failed", Icon: CircleAlert, colour: "text-danger" },
  "not-enforced": { words: "not enforced", Icon: CircleMinus, colour: "text-faint" },
};

export function EnforcementSites({ lock, onCluster }: { lock: Lock; onCluster?: LockState }): ReactElement {
  const { sites, manual } = enforcementOf(lock, onCluster);
  const inConsole = sites.some(({ name, state }) => name === "Gatehouse" && state === "enforced");
  const command = tctlCommand(lock);
  return (
    <>
      <ul className="flex flex-col gap-2">
        {sites.map(({ name, state, detail }) => {
          const { words, Icon, colour } = STATES[state];
          return (
            <li key={name} className="flex gap-2">
              <Icon className={`mt-0.5 ${colour}`} />
              <p>
                {name}: {words}
                <span className="text-faint block text-xs wrap-anywhere">{detail}</span>
              </p>
            </li>
          );
        })}
      </ul>
      {manual && (
        <>
          <p className="text-muted">
            This lock holds {inConsole ? "in Gatehouse and its watchers" : "for Gatehouse’s watchers"} only. To put it
            on a cluster, {command && "run this command there, or "}give the YAML below to{" "}
            <code className="text-xs">tctl create</code>.
          </p>
          {command && <CopyableLine text={command} label="Copy the tctl command" />}
        </>
      )}
    </>
  );
}
