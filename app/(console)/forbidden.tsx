"use client";

// Next sends this screen along with every page. As a client component it is a reference, not its markup.
import type { ReactElement } from "react";
import { ButtonLink } from "@/components/ui/button";
import { NotPermitted } from "@/components/ui/states";

export default function Forbidden(): ReactElement {
  return <NotPermitted wholePage action={<ButtonLink href="/">Go to the overview</ButtonLink>} />;
}
