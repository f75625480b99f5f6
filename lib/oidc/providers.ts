/** What is particular to the well-known providers. */
import type { ConnectorSpec } from "@/lib/resources/oidc";

export interface Preset {
  title: string;
  /** Words in capitals are for the author to replace. */
  issuer: string;
  /** The claim that mappings usually read, and what its values look like. */
  example: { claim: string; value: string };
  /** The fields that the provider needs. */
  spec: Partial<ConnectorSpec>;
  /** What to set up on the provider's side. */
  advice: string;
}

export const PRESETS = {
  keycloak: {
    title: "Keycloak",
    issuer: "https://HOST/realms/REALM",
    example: { claim: "groups", value: "/devs" },
    spec: { pkce_mode: "enabled" },
    advice:
      "Turn on client authentication, and add a Group Membership mapper named groups. Its values are paths, such as /devs.",
  },
  okta: {
    title: "Okta",
    issuer: "https://ORG.okta.com",
    example: { claim: "groups", value: "devs" },
    spec: { provider: "okta", scope: ["groups"] },
    advice:
      "Create a Web Application, and give its groups claim a filter. A custom server's issuer ends in /oauth2/ID.",
  },
  google: {
    title: "Google",
    issuer: "https://accounts.google.com",
    example: { claim: "hd", value: "example.com" },
    spec: {},
    advice: "Google's tokens hold no groups: map on hd, your Workspace domain, or on email.",
  },
  gitlab: {
    title: "GitLab",
    issuer: "https://gitlab.com",
    example: { claim: "groups", value: "company/devs" },
    spec: { prompt: "none" },
    advice: "Give the application the scopes openid and email. Groups come as full paths, such as company/devs.",
  },
  entra: {
    title: "Entra ID",
    issuer: "https://login.microsoftonline.com/TENANT/v2.0",
    example: { claim: "groups", value: "GROUP-OBJECT-ID" },
    spec: { scope: ["profile"] },
    advice:
      "Add a groups claim under Token configuration. Its values are object IDs. Where people have no email, set the user name claim to oid.",
  },
  auth0: {
    title: "Auth0",
    issuer: "https://TENANT.auth0.com/",
    example: { claim: "https://example.com/groups", value: "devs" },
    spec: { pkce_mode: "enabled" },
    advice:
      "The issuer ends in a slash. Add groups to the ID token with an Action, under a claim that is named by a URL.",
  },
  generic: {
    title: "Generic",
    issuer: "https://HOST",
    example: { claim: "groups", value: "devs" },
    spec: {},
    advice: "Register a confidential client that uses the authorization code flow.",
  },
} satisfies Record<string, Preset>;

export type ProviderName = keyof typeof PRESETS;

export const PROVIDER_NAMES = Object.keys(PRESETS) as ProviderName[];

const ISSUERS: [ProviderName, RegExp][] = [
  ["google", /^https?:\/\/accounts\.google\.com(\/|$)/i],
  ["gitlab", /^https?:\/\/gitlab\.[^/]+(\/|$)/i],
  ["entra", /^https?:\/\/(login\.microsoftonline\.(com|us)|sts\.windows\.net)\//i],
  ["okta", /^https?:\/\/[^/]+\.okta(preview|-emea)?\.com(\/|$)/i],
  ["auth0", /^https?:\/\/[^/]+\.auth0\.com(\/|$)/i],
  ["keycloak", /\/realms\/[^/]+\/?$/],
];

export function providerOf(issuer = ""): ProviderName {
  return ISSUERS.find(([, pattern]) => pattern.test(issuer))?.[0] ?? "generic";
}

/** Teleport asks Google and Microsoft for groups beside the token. Gatehouse never does, and says so. */
export function groupLookUpNote(spec: ConnectorSpec): string | undefined {
  const { entra_id_groups_provider: entra, google_admin_email: googleAdmin } = spec;
  if (googleAdmin) {
    return "Groups from Google Workspace are not shown: Teleport looks them up with the service account, and Gatehouse does not.";
  }
  if ((entra || providerOf(spec.issuer_url) === "entra") && !entra?.disabled) {
    return "Groups from Microsoft Graph are not shown: Teleport looks them up for people in more than 200, and Gatehouse does not.";
  }
}
