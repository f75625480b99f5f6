"use client";

import { useState, type ComponentType, type ReactElement } from "react";
import { Button } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { Spinner } from "@/components/ui/spinner";
import { FailedToLoad } from "@/components/ui/states";
import { useFetched, type Fetched } from "@/components/ui/use-fetched";
import type { Handover } from "@/lib/server/workbench/handover";

/** What came inside the page, or else what it says to fetch. That is fetched anew whenever the page is rendered anew. */
export function useHandover<Data>(from: Handover<Data>): Fetched<Data> {
  const fetched = useFetched<Data>(from);
  // A save may take the roles past what fits inside a page, and the editor must stay on screen meanwhile.
  const [first] = useState(from.data);
  return from.data ? { data: from.data, reload: fetched.reload } : { ...fetched, data: fetched.data ?? first };
}

interface WithRolesProps<Data, Rest> {
  from: Handover<Data>;
  view: ComponentType<NoInfer<Data> & Rest>;
  /** The view's other props. */
  props: Rest;
  /** For a view that is a whole page: its title, which is shown until the view is. */
  title?: string;
}

/** Shows a view only once its roles are here, as an answer about some of them would be a wrong one. */
export function WithRoles<Data, Rest>({ from, view: View, props, title }: WithRolesProps<Data, Rest>): ReactElement {
  const { data, error, reload } = useHandover(from);
  const retry = <Button onClick={reload}>Try again</Button>;
  if (!data) {
    const waiting = error ? (
      <FailedToLoad action={retry}>{error}</FailedToLoad>
    ) : (
      <p role="status" className="text-faint flex items-center justify-center gap-2 py-24">
        <Spinner /> Loading roles
      </p>
    );
    return title ? <Page title={title}>{waiting}</Page> : waiting;
  }
  return (
    <>
      {error && (
        <Notice tone="warning" title="The roles may be out of date" action={retry} className={title && "m-4 md:mx-8"}>
          {error}
        </Notice>
      )}
      <View {...data} {...props} />
    </>
  );
}
