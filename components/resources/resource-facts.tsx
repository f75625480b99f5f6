import type { ReactElement, ReactNode } from "react";
import { CopyableId } from "@/components/ui/copy";
import { Facts } from "@/components/ui/page";
import { RelativeTime } from "@/components/ui/time";
import type { StoredResource } from "@/lib/server/resources/stored";
import { attributesOf } from "./attributes";

export function ResourceFacts({ resource }: { resource: StoredResource }): ReactElement {
  const { kind, name, title, value, revision, updatedAt, updatedBy } = resource;
  return (
    <Facts
      items={[
        ["Name", name !== title && <CopyableId key="name" value={name} />],
        ...attributesOf(kind).map(({ label, render }): [string, ReactNode] => [label, render(value)]),
        [
          "Updated",
          <span key="updated">
            <RelativeTime time={updatedAt} /> by {updatedBy}
          </span>,
        ],
        ["Revision", <CopyableId key="revision" value={revision} />],
      ]}
    />
  );
}
