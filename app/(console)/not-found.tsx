"use client";

// Next sends this screen along with every page. As a client component it is a reference, not its markup.
import type { ReactElement } from "react";
import { ButtonLink } from "@/components/ui/button";
import { Compass } from "@/components/ui/icons";
import { NothingYet } from "@/components/ui/states";

export default function NotFound(): ReactElement {
  return (
    <NothingYet
      wholePage
      icon={Compass}
      title="Nothing is here"
      action={<ButtonLink href="/">Go to the overview</ButtonLink>}
    >
      The address may be mistyped, or what it named has been deleted.
    </NothingYet>
  );
}
