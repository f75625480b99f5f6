"use client";

import { useMemo, type ReactElement } from "react";
import { namesOf } from "@/components/resources/kind-names";
import { Button } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import { Spinner } from "@/components/ui/spinner";
import { FailedToLoad } from "@/components/ui/states";
import { TabLinks } from "@/components/ui/tabs";
import { useUrlState } from "@/components/ui/url-state";
import { listed } from "@/lib/rbac/wording";
import { Cluster } from "./cluster";
import { MatrixView } from "./matrix-view";
import { QuestionView } from "./question-view";
import { useDirectory } from "./use-directory";

export function AccessExplorer(): ReactElement {
  const { params, href } = useUrlState();
  const { directory, error, reload } = useDirectory();
  const cluster = useMemo(() => directory && new Cluster(directory), [directory]);
  const isMatrix = params.get("view") === "matrix";
  const tabs = [
    { label: "Explain", href: href({ view: undefined, q: undefined }), current: !isMatrix },
    { label: "Matrix", href: href({ view: "matrix", q: undefined, page: undefined }), current: isMatrix },
  ];
  const retry = <Button onClick={reload}>Try again</Button>;
  const hidden = [...(directory?.restricted ?? []), ...(directory?.hidesLocks ? ["lock"] : [])];
  const restricted = hidden.map((kind) => namesOf(kind).plural);

  return (
    <>
      <div className="-mt-3">
        <TabLinks label="Views of access" tabs={tabs} />
      </div>
      {cluster && error && (
        <Notice tone="warning" title="These answers may be out of date" action={retry}>
          {error}
        </Notice>
      )}
      {restricted.length > 0 && (
        <Notice>Your roles may hide {listed(restricted, "and")} from you. What they hide is left out here.</Notice>
      )}
      {cluster && (isMatrix ? <MatrixView cluster={cluster} /> : <QuestionView cluster={cluster} />)}
      {!cluster && error && <FailedToLoad action={retry}>{error}</FailedToLoad>}
      {!cluster && !error && (
        <p role="status" className="text-faint flex items-center justify-center gap-2 py-24">
          <Spinner /> Loading roles, users and resources
        </p>
      )}
    </>
  );
}
