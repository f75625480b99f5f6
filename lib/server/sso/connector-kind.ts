import { isDeepStrictEqual } from "node:util";
import { formatPath, quote, type FieldPath } from "@/lib/resources/diagnostic";
import { parseConnector, type Connector } from "@/lib/resources/oidc";
import { EVENTS } from "@/lib/server/audit/event-types";
import { withdrawLinksBy } from "@/lib/server/auth/accounts";
import { ACCESS_CHANGED } from "@/lib/server/auth/credentials";
import { can } from "@/lib/server/auth/permissions";
import type { Actor } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import type { KindHandler } from "@/lib/server/resources/kind";
import { heldSecretFields } from "@/lib/server/resources/secret-fields";
import type { ResourceValue, StoredResource } from "@/lib/server/resources/stored";
import type { Reader } from "@/lib/server/store/store";
import { requireMayDecideFor } from "./authority";

export const CLIENT_SECRET: FieldPath = ["spec", "client_secret"];
export const MFA_SECRET: FieldPath = ["spec", "mfa", "client_secret"];

function secretFields(value: ResourceValue): FieldPath[] {
  const { spec } = parseConnector(value);
  const inlineAccount = spec.google_service_account || (spec.google_admin_email && !spec.google_service_account_uri);
  return [
    CLIENT_SECRET,
    ...(spec.mfa ? [MFA_SECRET] : []),
    ...(inlineAccount ? [["spec", "google_service_account"]] : []),
  ];
}

/** A stored secret is sent to the issuer. Sending it to a new one is as good as reading it. */
export function requireMaySendSecret(actor: Actor, stored: StoredResource, { spec }: Connector): void {
  if (parseConnector(stored.value).spec.issuer_url === spec.issuer_url) return;
  if (can(actor, "read", "oidc", { resource: stored.value })) return;
  throw new ServiceError("forbidden", "access denied: with a new issuer_url, enter the client secrets again");
}

async function keepsClientSecret(
  reader: Reader,
  before: StoredResource,
  after: ResourceValue,
  entered: string[],
): Promise<boolean> {
  const held = await heldSecretFields(reader, before);
  const sent = secretFields(after).filter((path) => path.at(-1) === "client_secret");
  return sent.map(formatPath).some((field) => held.includes(field) && !entered.includes(field));
}

/** All that has a say in who signs in as what. */
function authorityOf({ spec, metadata }: Connector): object {
  const { display, client_secret, mfa, google_service_account, user_matchers, ...deciding } = spec;
  return { ...deciding, expires: metadata.expires };
}

export const CONNECTOR_KIND: KindHandler = {
  kind: "oidc",
  aliases: ["oidc_connector"],
  readVerb: "readnosecrets",
  events: { created: EVENTS.connectorCreated, updated: EVENTS.connectorUpdated, deleted: EVENTS.connectorDeleted },
  secretFields,

  async check(reader, actor, changes) {
    for (const { before, after } of changes) {
      if (!after) continue;
      const connector = parseConnector(after.value);
      // An export without secrets has the field blank, and may be imported to be looked at.
      if (!before && connector.spec.client_secret === undefined) {
        throw new ServiceError("invalid", `OIDC connector is missing required client_secret: ${quote(after.name)}`);
      }
      if (before && (await keepsClientSecret(reader, before, after.value, [...(after.secrets?.keys() ?? [])]))) {
        requireMaySendSecret(actor, before, connector);
      }
      const same = before && isDeepStrictEqual(authorityOf(parseConnector(before.value)), authorityOf(connector));
      if (!same) await requireMayDecideFor(reader, actor, [connector]);
    }
  },

  /** Nobody stays signed in on the word of a provider that is no longer trusted. */
  async applied(tx, changes) {
    for (const { action, before } of changes) {
      if (action !== "deleted") continue;
      const where = { connector: before.name };
      for (const { name } of await tx.db.account.findMany({ where })) await withdrawLinksBy(tx, name);
      await tx.db.account.deleteMany({ where });
      await tx.signal(ACCESS_CHANGED);
    }
  },
};
