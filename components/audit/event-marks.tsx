import type { ReactElement } from "react";
import { Badge } from "@/components/ui/badge";
import { CircleX } from "@/components/ui/icons";

export interface Marks {
  failed: boolean;
  sample: boolean;
}

export function EventMarks({ failed, sample }: Marks): ReactElement {
  return (
    <>
      {failed && (
        <Badge tone="danger">
          <CircleX /> <span className="@max-lg:sr-only">Failed</span>
        </Badge>
      )}
      {sample && <span className="text-faint text-2xs @max-lg:hidden">Sample</span>}
    </>
  );
}
