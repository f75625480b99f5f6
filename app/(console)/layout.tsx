import type { ReactElement, ReactNode } from "react";
import { Frame } from "@/components/frame/frame";
import { searchResources } from "./actions";

export default function ConsoleLayout({ children }: { children: ReactNode }): ReactElement {
  return <Frame search={searchResources}>{children}</Frame>;
}
