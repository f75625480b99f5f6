import type { ReactElement } from "react";
import { cn } from "./cn";
import { LoaderCircle } from "./icons";

export function Spinner({ className }: { className?: string }): ReactElement {
  return <LoaderCircle className={cn("animate-spin", className)} />;
}
