import type { ReactElement, ReactNode } from "react";
import { Page } from "@/components/ui/page";
import { TabLinks } from "@/components/ui/tabs";
import { namesOf } from "./kind-names";
import { historyPath, listPath, resourcePath } from "./paths";

interface ResourcePageProps {
  resource: { kind: string; name: string; title: string };
  tab: "details" | "history";
  badge?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

export function ResourcePage({
  resource: { kind, name, title },
  tab,
  badge,
  actions,
  children,
}: ResourcePageProps): ReactElement {
  const tabs = [
    { label: "Details", href: resourcePath(kind, name), current: tab === "details" },
    { label: "History", href: historyPath(kind, name), current: tab === "history" },
  ];
  return (
    <Page
      title={title}
      parents={[{ label: namesOf(kind).title, href: listPath(kind) }]}
      aside={badge}
      actions={actions}
    >
      <div className="-mt-3">
        <TabLinks label="Views of this resource" tabs={tabs} />
      </div>
      {children}
    </Page>
  );
}
