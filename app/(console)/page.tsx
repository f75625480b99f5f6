import type { ReactElement } from "react";
import { Page } from "@/components/ui/page";
import { NothingYet } from "@/components/ui/states";

export default function Overview(): ReactElement {
  return (
    <Page title="Overview">
      <NothingYet />
    </Page>
  );
}
