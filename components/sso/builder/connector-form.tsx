"use client";

import { useState, type ReactElement, type ReactNode } from "react";
import { ChevronRight } from "@/components/ui/icons";
import { Notice } from "@/components/ui/notice";
import { Card } from "@/components/ui/page";
import { PRESETS, providerOf } from "@/lib/oidc/providers";
import { CALLBACK_PATH } from "@/lib/oidc/redirects";
import { valueAt } from "@/lib/resources/edits";
import { JWKS_PATH } from "@/lib/server/sso/paths";
import { ChoiceField, ListField, SecretField, SwitchField, TextField } from "./fields";
import { asText, useForm } from "./form-context";
import { MappingsField } from "./mappings-field";

const GRID = "grid grid-cols-1 gap-x-4 gap-y-3.5 sm:grid-cols-2";
const WIDE = "col-span-full";

const PROMPTS = {
  "": "Default (select_account)",
  none: "Send none",
  login: "login",
  consent: "consent",
  select_account: "select_account",
};
const REQUEST_MODES = { none: "Plain parameters", signed: "Signed request object" };

function Section({ title, children }: { title: string; children: ReactNode }): ReactElement {
  return (
    <Card title={title}>
      <div className={GRID}>{children}</div>
    </Card>
  );
}

/** It opens by itself once one of its fields of `spec` is in use, and never closes by itself. */
function RareSection({
  title,
  fields,
  children,
}: {
  title: string;
  fields: string[];
  children: ReactNode;
}): ReactElement {
  const { connector } = useForm();
  const inUse = fields.some((field) => valueAt(connector, ["spec", field]));
  const [wasInUse, setWasInUse] = useState(inUse);
  if (inUse && !wasInUse) setWasInUse(true);
  return (
    <details open={wasInUse} className="group rounded-lg border">
      <summary className="flex h-10 list-none items-center gap-1.5 rounded-lg px-3 font-medium select-none">
        <ChevronRight className="text-faint size-3.5 transition-transform group-open:rotate-90" /> {title}
      </summary>
      <div className={`${GRID} border-t p-4`}>{children}</div>
    </details>
  );
}

export function ConnectorForm({ isNew }: { isNew: boolean }): ReactElement {
  const { connector, origin } = useForm();
  const provider = providerOf(asText(valueAt(connector, ["spec", "issuer_url"])));
  const signs = [["request_object_mode"], ["mfa", "request_object_mode"]].some(
    (path) => valueAt(connector, ["spec", ...path]) === "signed",
  );
  return (
    <>
      <Section title="Provider">
        <TextField at="metadata.name" label="Name" required disabled={!isNew} />
        <TextField at="spec.display" label="Button label" />
        <TextField
          at="spec.issuer_url"
          label="Issuer URL"
          required
          hint="Exactly as the provider writes it, down to a last slash."
          className={WIDE}
        />
        <TextField at="spec.client_id" label="Client ID" required />
        <SecretField at="spec.client_secret" label="Client secret" />
        <ListField
          at="spec.redirect_url"
          label="Redirect URLs"
          bareWhenOne
          suggestions={[origin + CALLBACK_PATH]}
          hint="Allow each at the provider. One connector can serve this console and your clusters."
          className={WIDE}
        />
        <Notice className={WIDE}>{PRESETS[provider].advice}</Notice>
      </Section>

      <Section title="Claims to roles">
        <MappingsField />
      </Section>

      <Section title="Login">
        <ListField
          at="spec.scope"
          label="Scopes"
          suggestions={["profile", "groups", "roles"]}
          hint="Beside openid and email."
        />
        <TextField
          at="spec.username_claim"
          label="User name claim"
          placeholder="email"
          hint="It must be unique to each person."
        />
        <ChoiceField at="spec.prompt" label="Prompt" choices={PROMPTS} />
        <ChoiceField
          at="spec.pkce_mode"
          label="PKCE"
          choices={{ "": "Default (off)", enabled: "Enabled", disabled: "Disabled" }}
        />
        <TextField
          at="spec.max_age"
          label="Maximum age"
          placeholder="such as 8h"
          hint="0s forces a new sign-in at the provider."
        />
        <TextField at="spec.acr_values" label="ACR values" hint="The level to ask for, and then check." />
        <ChoiceField
          at="spec.request_object_mode"
          label="Request"
          choices={{ "": "Default (plain parameters)", ...REQUEST_MODES }}
          hint={signs && <span className="wrap-anywhere">Give the provider the keys at {origin + JWKS_PATH}</span>}
        />
        <ChoiceField
          at="spec.provider"
          label="Provider quirks"
          choices={{ "": "None", okta: "Okta", ping: "Ping", netiq: "NetIQ" }}
        />
        <SwitchField at="spec.allow_unverified_email" label="Allow an unverified email address" className={WIDE} />
      </Section>

      <RareSection title="Command-line logins" fields={["client_redirect_settings", "user_matchers"]}>
        <ListField
          at="spec.client_redirect_settings.allowed_https_hostnames"
          label="Allowed https hosts"
          hint="For --callback. Loopback is always allowed."
        />
        <ListField
          at="spec.client_redirect_settings.insecure_allowed_cidr_ranges"
          label="Allowed address ranges"
          hint="Such as 192.168.1.0/24. Plain http is allowed there."
        />
        <ListField
          at="spec.user_matchers"
          label="User matchers"
          hint="Names, such as *@example.com, that are offered this connector. It is no access check."
          className={WIDE}
        />
      </RareSection>

      <RareSection title="MFA client" fields={["mfa"]}>
        <SwitchField
          at="spec.mfa.enabled"
          label="Use a second client for MFA checks"
          hint="A cluster uses it; Gatehouse only tests it. Its values replace the login client's, empty ones too."
          className={WIDE}
        />
        <TextField at="spec.mfa.client_id" label="MFA client ID" />
        <SecretField at="spec.mfa.client_secret" label="MFA client secret" />
        <TextField at="spec.mfa.acr_values" label="MFA ACR values" />
        <TextField at="spec.mfa.max_age" label="MFA maximum age" placeholder="0s" />
        <ChoiceField at="spec.mfa.prompt" label="MFA prompt" choices={PROMPTS} />
        <ChoiceField
          at="spec.mfa.request_object_mode"
          label="MFA request"
          choices={{ "": "As the login client", ...REQUEST_MODES }}
        />
      </RareSection>

      <RareSection title="Google Workspace groups" fields={["google_admin_email", "google_service_account_uri"]}>
        <p className={`text-muted ${WIDE}`}>
          These are kept for your cluster. Gatehouse does not look groups up at Google.
        </p>
        <TextField at="spec.google_admin_email" label="Admin email" />
        <ChoiceField
          at="version"
          label="Version"
          choices={{ v3: "v3: nested groups too", v2: "v2: direct groups only" }}
        />
        <TextField at="spec.google_service_account_uri" label="Service account file" placeholder="file:///…" />
        <SecretField at="spec.google_service_account" label="Or its JSON" />
      </RareSection>

      <RareSection title="Entra ID groups" fields={["entra_id_groups_provider"]}>
        <p className={`text-muted ${WIDE}`}>
          These are kept for your cluster. Gatehouse does not look groups up at Microsoft Graph.
        </p>
        <ChoiceField
          at="spec.entra_id_groups_provider.group_type"
          label="Group type"
          choices={{
            "": "Default (security groups)",
            "security-groups": "Security groups",
            "directory-roles": "Directory roles",
            "all-groups": "All groups",
          }}
        />
        <TextField
          at="spec.entra_id_groups_provider.graph_endpoint"
          label="Graph endpoint"
          placeholder="https://graph.microsoft.com"
        />
        <SwitchField at="spec.entra_id_groups_provider.disabled" label="Turn the look-up off" className={WIDE} />
      </RareSection>
    </>
  );
}
