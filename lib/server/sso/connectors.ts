/** The saved connectors, as sign-in sees them. */
import { tryCompilePattern } from "@/lib/language/pattern";
import type { Setting } from "@/lib/oidc/identity";
import { hasExpired } from "@/lib/resources/metadata";
import { formatPath, quote } from "@/lib/resources/diagnostic";
import { parseLoginRule } from "@/lib/resources/login-rule";
import { parseConnector, type Connector } from "@/lib/resources/oidc";
import type { Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { loadAuthPreference, updateAuthPreference } from "@/lib/server/resources/auth-preference";
import { getResource } from "@/lib/server/resources/queries";
import { heldSecretFields, withSecrets } from "@/lib/server/resources/secret-fields";
import { loadAll, loadOne } from "@/lib/server/resources/stored";
import type { Reader, Store } from "@/lib/server/store/store";
import { CLIENT_SECRET, CONNECTOR_KIND } from "./connector-kind";

export interface SignInOption {
  name: string;
  label: string;
  isDefault: boolean;
}

export async function hasClientSecret(reader: Reader, name: string): Promise<boolean> {
  return (await heldSecretFields(reader, { kind: "oidc", name })).includes(formatPath(CLIENT_SECRET));
}

/** One that was imported without its secret is there only to be looked at. */
async function liveConnectors(reader: Reader): Promise<Connector[]> {
  const live = [];
  for (const { name, value } of await loadAll(reader, "oidc")) {
    const connector = parseConnector(value);
    if (!hasExpired(connector) && (await hasClientSecret(reader, name))) live.push(connector);
  }
  return live;
}

/** With the type `oidc` and no name it is the first by name, as in Teleport. */
export async function defaultConnectorName(reader: Reader): Promise<string | undefined> {
  const { type, connector_name: wanted } = (await loadAuthPreference(reader)).spec;
  if (type !== "oidc") return undefined;
  return (await liveConnectors(reader)).map(({ metadata }) => metadata.name).find((name) => !wanted || name === wanted);
}

/** What the sign-in page offers to anyone, the default first. */
export async function signInOptions(reader: Reader): Promise<SignInOption[]> {
  const chosen = await defaultConnectorName(reader);
  return (await liveConnectors(reader))
    .map(({ metadata: { name }, spec }) => ({ name, label: spec.display || name, isDefault: name === chosen }))
    .sort((first, second) => Number(second.isDefault) - Number(first.isDefault));
}

/** Without a name, local sign-in comes first again. */
export async function setDefaultConnector(context: Context, name: string | undefined): Promise<void> {
  if (name !== undefined) {
    await getResource(context, "oidc", name);
    if (!(await liveConnectors(context.store)).some(({ metadata }) => metadata.name === name)) {
      throw new ServiceError("refused", `connector ${quote(name)} has no client secret, or has expired`);
    }
  }
  await updateAuthPreference(context, { type: name === undefined ? "local" : "oidc", connector_name: name });
}

/** For a login that names none: the first whose `user_matchers` fit the person, else the default, else the only one. */
export async function chooseConnector(reader: Reader, username: string | undefined): Promise<string> {
  const connectors = await liveConnectors(reader);
  const fits = (pattern: string): boolean => {
    const matches = tryCompilePattern(pattern);
    return username !== undefined && typeof matches === "function" && matches(username);
  };
  const matching = connectors.find(({ spec }) => spec.user_matchers?.some(fits));
  const names = connectors.map(({ metadata }) => metadata.name);
  const name =
    matching?.metadata.name ?? (await defaultConnectorName(reader)) ?? (names.length === 1 ? names[0] : undefined);
  if (name !== undefined) return name;
  if (names.length === 0) throw new ServiceError("not_found", "no oidc connectors found");
  throw new ServiceError("invalid", `there is no default connector; name one of ${names.map(quote).join(", ")}`);
}

/** With its secrets. It checks no permission. */
export async function loadConnector(store: Store, name: string): Promise<{ connector: Connector; revision: string }> {
  const stored = await loadOne(store, "oidc", name);
  if (!stored || hasExpired(parseConnector(stored.value))) {
    throw new ServiceError("not_found", `there is no connector ${quote(name)}`);
  }
  return { connector: parseConnector(await withSecrets(store, CONNECTOR_KIND, stored)), revision: stored.revision };
}

export async function allRoleNames({ db }: Reader): Promise<string[]> {
  const rows = await db.resource.findMany({
    where: { kind: "role" },
    select: { name: true },
    orderBy: { name: "asc" },
  });
  return rows.map(({ name }) => name);
}

/** The connector among the login rules and roles of this console. It checks no permission. */
export async function loadSetting(reader: Reader, connector: Connector): Promise<Required<Setting>> {
  const loginRules = (await loadAll(reader, "login_rule")).map(({ value }) => parseLoginRule(value));
  return { connector, loginRules, roleNames: await allRoleNames(reader) };
}
