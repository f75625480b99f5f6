import { createHash } from "node:crypto";
import { readResourcesOrThrow } from "@/lib/resources/read";
import type { ResourceDocument } from "@/lib/server/resources/stored";
import { SAMPLE_POLICIES } from "./policies";
import { SAMPLE_ROLES } from "./roles";

type Labels = Record<string, string>;

const PEOPLE: [name: string, teams: string[], roles: string[]][] = [
  ["amara", ["platform"], ["platform-admin", "editor"]],
  ["bruno", ["storefront"], ["developer", "team-owner", "no-pci"]],
  ["chen", ["payments"], ["developer", "team-owner", "on-call"]],
  ["dalia", ["data"], ["dba", "analyst"]],
  ["emil", ["storefront", "search"], ["developer", "team-owner"]],
  ["farah", ["security"], ["incident-response", "auditor"]],
  ["goran", ["storefront"], ["qa"]],
  ["hana", ["data"], ["analyst", "no-pci"]],
  ["idris", ["platform"], ["developer", "on-call"]],
  ["june", ["support"], ["helpdesk"]],
  ["kofi", [], ["contractor"]],
  ["release-bot", [], ["deploy"]],
];

const SERVICES: [service: string, team: string, hostsInProduction: number][] = [
  ["web", "storefront", 3],
  ["api", "storefront", 2],
  ["checkout", "payments", 2],
  ["search", "search", 1],
  ["postgres", "data", 2],
  ["bastion", "platform", 1],
];

const SITES: [env: string, region: string][] = [
  ["prod", "us-east-1"],
  ["prod", "eu-west-1"],
  ["staging", "us-east-1"],
  ["test", "us-west-2"],
  ["dev", "us-west-2"],
];

function resource(
  kind: string,
  version: string,
  name: string,
  labels: Labels | undefined,
  spec: object,
): ResourceDocument {
  return { kind, name, value: { kind, version, metadata: labels ? { name, labels } : { name }, spec } };
}

function user([name, teams, roles]: (typeof PEOPLE)[number]): ResourceDocument {
  const traits = { email: [`${name}@example.com`], logins: [name], ...(teams.length > 0 && { teams }) };
  return resource("user", "v2", name, undefined, { roles, traits });
}

/** Teleport names a node by a UUID. These are the same on every run. */
function hostId(hostname: string): string {
  const hex = createHash("sha256").update(hostname).digest("hex");
  return hex.replace(/^(.{8})(.{4})(.{3})(.{3})(.{12}).*/, "$1-$2-4$3-8$4-$5");
}

function node(hostname: string, addr: string, labels: Labels): ResourceDocument {
  return resource("node", "v2", hostId(hostname), labels, { hostname, addr: `${addr}:3022` });
}

function nodes(): ResourceDocument[] {
  const fleet = SITES.flatMap(([env, region], site) =>
    SERVICES.flatMap(([service, team, hostsInProduction], subnet) =>
      Array.from({ length: env === "prod" ? hostsInProduction : 1 }, (_, index) => {
        const labels = {
          env,
          team,
          service,
          region,
          ...(env === "prod" && team === "payments" && { compliance: "pci" }),
        };
        return node(`${service}-${index + 1}.${env}.${region}`, `10.${site + 1}.${subnet}.${index + 11}`, labels);
      }),
    ),
  );
  // The host that the regex of `qa-next` lets in by mistake.
  const labels = {
    env: "test-with-live-cards",
    team: "payments",
    service: "checkout",
    region: "us-east-1",
    compliance: "pci",
  };
  return [...fleet, node("card-terminal-lab", "10.9.0.11", labels)];
}

function app(name: string, labels: Labels): ResourceDocument {
  return resource("app", "v3", name, labels, {
    uri: `http://${name}.internal:8080`,
    public_addr: `${name}.example.com`,
  });
}

function database(name: string, protocol: string, port: number, labels: Labels): ResourceDocument {
  return resource("db", "v3", name, labels, { protocol, uri: `${name}.internal:${port}` });
}

function cluster(env: string, region: string): ResourceDocument {
  return resource("kube_cluster", "v3", `${env}-${region}`, { env, team: "platform", region }, {});
}

function desktop(name: string, team: string): ResourceDocument {
  return resource(
    "windows_desktop",
    "v3",
    name,
    { env: "office", team },
    { addr: `${name}.internal:3389`, domain: "example.com" },
  );
}

/** A made-up online shop: its roles, its people and what they connect to. */
export function sampleCompany(): ResourceDocument[] {
  return [
    ...readResourcesOrThrow(SAMPLE_ROLES).resources,
    ...readResourcesOrThrow(SAMPLE_POLICIES).resources,
    ...PEOPLE.map(user),
    ...nodes(),
    app("grafana", { env: "prod", team: "platform" }),
    app("dashboards", { env: "prod", team: "data" }),
    app("refunds", { env: "prod", team: "payments", compliance: "pci" }),
    app("shop-preview", { env: "staging", team: "storefront" }),
    app("mail-catcher", { env: "dev", team: "storefront" }),
    database("orders", "postgres", 5432, { env: "prod", team: "storefront" }),
    database("orders-dev", "postgres", 5432, { env: "dev", team: "storefront" }),
    database("ledger", "postgres", 5432, { env: "prod", team: "payments", compliance: "pci" }),
    database("warehouse", "postgres", 5432, { env: "prod", team: "data" }),
    database("carts", "redis", 6379, { env: "prod", team: "storefront" }),
    ...SITES.slice(0, 3).map(([env, region]) => cluster(env, region)),
    desktop("front-desk", "support"),
    desktop("payroll", "finance"),
    desktop("domain-controller", "platform"),
  ];
}
