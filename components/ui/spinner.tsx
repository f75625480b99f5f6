import { LoaderCircle } from "lucide-react";
import type { ReactElement } from "react";
import { cn } from "./cn";

export function Spinner({ className }: { className?: string }): ReactElement {
  return <LoaderCircle className={cn("animate-spin", className)} />;
}
