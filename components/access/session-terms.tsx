import type { ReactElement, ReactNode } from "react";
import { Badge, ChipList } from "@/components/ui/badge";
import { Card, Disclosure, Facts } from "@/components/ui/page";
import { YamlView } from "@/components/ui/yaml-view";
import type { KubernetesResource } from "@/lib/rbac/defaults";
import type { InventoryKind } from "@/lib/rbac/matrix/inventory";
import type { SessionTerms } from "@/lib/rbac/session-terms";
import { toYaml } from "@/lib/resources/yaml-writer";

type Fact = [string, ReactNode];

const chips = (items: string[]): ReactNode => items.length > 0 && <ChipList items={items} />;
const onOrOff = (on: boolean): string => (on ? "On" : "Off");
const demand = (required: boolean): ReactNode => (required ? <Badge tone="warning">Required</Badge> : "Not required");

function describeKubernetes({ kind, namespace, name, verbs = [] }: KubernetesResource): string {
  return `${[kind, namespace, name].filter(Boolean).join("/")}: ${verbs.join(", ")}`;
}

function factsOf(kind: InventoryKind, terms: SessionTerms): Fact[] {
  const { options } = terms;
  const forwarding = Object.entries(options.ssh_port_forwarding).flatMap(([direction, on]) => (on ? direction : []));
  switch (kind) {
    case "node":
      return [
        ["Agent forwarding", onOrOff(options.forward_agent)],
        ["Port forwarding", forwarding.length === 1 ? `Only ${forwarding[0]}` : onOrOff(forwarding.length > 0)],
        ["File copying", onOrOff(options.ssh_file_copy)],
        ["Host groups", chips(terms.hostGroups)],
        ["Sudoers", chips(terms.hostSudoers)],
      ];
    case "db":
      return [["Database roles", chips(terms.dbRoles)]];
    case "app":
      return [["MCP tools", chips(terms.mcpTools)]];
    case "kube_cluster":
      return [
        ["Allowed objects", <ChipList key="allow" items={terms.kubernetesResources.allow.map(describeKubernetes)} />],
        ["Denied objects", chips(terms.kubernetesResources.deny.map(describeKubernetes))],
      ];
    case "windows_desktop":
      return [
        ["Clipboard", onOrOff(options.desktop_clipboard)],
        ["Directory sharing", onOrOff(options.desktop_directory_sharing)],
        ["Recording", onOrOff(options.record_session.desktop)],
        ["Groups", chips(terms.desktopGroups)],
      ];
  }
}

/** What the user's roles, taken together, attach to an access. The cluster's own settings may demand more. */
export function SessionTermsCard({ kind, terms }: { kind: InventoryKind; terms: SessionTerms }): ReactElement {
  const { options } = terms;
  const facts: Fact[] = [
    ["Session MFA", demand(terms.requiresMfa)],
    ["Trusted device", demand(terms.requiresTrustedDevice)],
    ["Hardware key", chips(options.hardware_key)],
    ["Longest session", options.max_session_ttl],
    ["Idle timeout", options.client_idle_timeout ?? undefined],
    ["Account", terms.createsUser && "Created on connection"],
    ...factsOf(kind, terms),
  ];
  return (
    <Card title="Terms set by the roles">
      <Facts items={facts} />
      <Disclosure summary="All merged options" className="mt-3">
        <YamlView label="Merged options" text={toYaml(options)} className="rounded-md border" />
      </Disclosure>
    </Card>
  );
}
