"use client";

import type { ReactElement } from "react";
import { Button } from "@/components/ui/button";
import { FailedToLoad } from "@/components/ui/states";

export default function PageError({ error }: { error: Error & { digest?: string } }): ReactElement {
  return (
    <FailedToLoad action={<Button onClick={() => location.reload()}>Try again</Button>}>
      {error.digest ? `The server's log has the cause, under the reference ${error.digest}.` : error.message}
    </FailedToLoad>
  );
}
