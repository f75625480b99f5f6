"use client";

import { useRouter } from "next/navigation";
import { useState, type ReactElement } from "react";
import { Button } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { toast } from "@/components/ui/toast";
import type { Difference, Reviewed } from "@/lib/server/cluster/differences";
import type { ActionResult } from "@/lib/server/web/action";
import { CLUSTER_PATH } from "./paths";

interface SettleProps extends Pick<Difference, "action" | "drift"> {
  reviewed: Reviewed;
  cluster: string;
  onCluster: boolean;
  apply(input: Reviewed & { overwrite: boolean }): Promise<ActionResult<{ dropped: string[] }>>;
  take(input: Reviewed): Promise<ActionResult<void>>;
}

export function SettleButtons({ reviewed, action, drift, cluster, onCluster, apply, take }: SettleProps): ReactElement {
  const router = useRouter();
  const [open, setOpen] = useState<"apply" | "take">();
  const close = (): void => setOpen(undefined);
  const { name } = reviewed;
  const verb =
    action === "delete"
      ? "Delete on the cluster"
      : drift && onCluster
        ? "Overwrite the cluster’s copy"
        : "Apply to the cluster";
  const takeVerb = onCluster ? "Take the cluster’s copy" : "Delete in Gatehouse";

  function finish<T>(result: ActionResult<T>, describe: (value: T) => string): string | undefined {
    if (!result.ok && result.error.code !== "stale_revision") return result.error.message;
    // After a conflict the dialog closes, so that the new difference is seen before anything is confirmed.
    toast(result.ok ? describe(result.value) : result.error.message);
    if (result.ok) router.push(CLUSTER_PATH);
    else router.refresh();
  }
  const applied = ({ dropped }: { dropped: string[] }): string =>
    dropped.length > 0 ? `Applied, but the cluster dropped ${dropped.join(", ")}.` : `Applied ${name} to ${cluster}.`;

  return (
    <>
      <Button onClick={() => setOpen("take")}>{takeVerb}</Button>
      {action && (
        <Button variant="primary" onClick={() => setOpen("apply")}>
          {verb}
        </Button>
      )}
      <ConfirmDialog
        open={open === "apply"}
        onClose={close}
        title={`${verb}?`}
        verb={verb}
        variant={drift || action === "delete" ? "danger" : "primary"}
        onConfirm={async () => finish(await apply({ ...reviewed, overwrite: drift !== undefined }), applied)}
      >
        <p>
          This changes {name} on {cluster} at once.{drift && onCluster && " What was changed there is lost."}
        </p>
      </ConfirmDialog>
      <ConfirmDialog
        open={open === "take"}
        onClose={close}
        title={`${takeVerb}?`}
        verb={takeVerb}
        onConfirm={async () => finish(await take(reviewed), () => `${name} is now as on ${cluster}.`)}
      >
        <p>The cluster is not changed. Gatehouse’s present copy of {name} stays in its history.</p>
      </ConfirmDialog>
    </>
  );
}
