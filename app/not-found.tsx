import type { Metadata } from "next";
import type { ReactElement } from "react";
import NotFound from "./(console)/not-found";

export const metadata: Metadata = { title: "Nothing is here" };

export default function NoSuchAddress(): ReactElement {
  return (
    <main>
      <NotFound />
    </main>
  );
}
