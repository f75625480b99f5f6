"use client";

import type { ReactElement } from "react";
import { Button } from "@/components/ui/button";
import { FailedToLoad } from "@/components/ui/states";
import { EXPLAINED } from "@/lib/client/explained-digest";
import { capitalized } from "@/lib/rbac/wording";

type PageFault = Error & { digest?: string };

function causeOf({ digest, message }: PageFault): string {
  if (digest?.startsWith(EXPLAINED)) return `${capitalized(digest.slice(EXPLAINED.length))}.`;
  return digest ? `The server's log has the cause, under the reference ${digest}.` : message;
}

export default function PageError({ error }: { error: PageFault }): ReactElement {
  return (
    <FailedToLoad wholePage action={<Button onClick={() => location.reload()}>Try again</Button>}>
      {causeOf(error)}
    </FailedToLoad>
  );
}
