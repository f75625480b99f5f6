import type { ReactElement } from "react";
import { ButtonLink } from "@/components/ui/button";
import { History, Maximize2 } from "@/components/ui/icons";
import { Toolbar } from "@/components/ui/page";
import { SidePanel } from "@/components/ui/side-panel";
import { YamlView } from "@/components/ui/yaml-view";
import type { Actor } from "@/lib/server/context";
import { yamlOf, type StoredResource } from "@/lib/server/resources/stored";
import { historyPath, resourcePath } from "./paths";
import { ResourceFacts } from "./resource-facts";
import { ResourceLinks } from "./resource-links";

interface ResourcePanelProps {
  actor: Actor;
  resource: StoredResource;
  closeHref: string;
}

export function ResourcePanel({ actor, resource, closeHref }: ResourcePanelProps): ReactElement {
  const { kind, name, title } = resource;
  const history = (
    <ButtonLink href={historyPath(kind, name)} variant="ghost" size="sm">
      <History /> History
    </ButtonLink>
  );
  return (
    <SidePanel title={title} closeHref={closeHref} actions={history}>
      <Toolbar>
        <ButtonLink href={resourcePath(kind, name)}>
          <Maximize2 /> Open
        </ButtonLink>
        <ResourceLinks actor={actor} resource={resource} />
      </Toolbar>
      <ResourceFacts resource={resource} />
      <YamlView label={`YAML of ${title}`} text={yamlOf(resource)} className="rounded-md border" />
    </SidePanel>
  );
}
