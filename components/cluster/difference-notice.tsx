import type { ReactElement } from "react";
import { ButtonLink } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import type { Difference } from "@/lib/server/cluster/differences";
import { reviewPath } from "./paths";

/** Says on a resource's own page that saving it has not changed the cluster. */
export function DifferenceNotice({ difference: { kind, name, drift } }: { difference: Difference }): ReactElement {
  const review = (
    <ButtonLink size="sm" href={reviewPath(kind, name)}>
      Review
    </ButtonLink>
  );
  return (
    <Notice tone={drift ? "warning" : "accent"} action={review}>
      {drift ? "This has drifted from the cluster’s copy." : "This version is not yet applied to the cluster."}
    </Notice>
  );
}
