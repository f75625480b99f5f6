/** A real OpenID provider, `oidc-provider`, on loopback. In place of a password it asks who you would like to be. */
import { generateKeyPair, randomBytes, randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { promisify } from "node:util";
import Provider, { interactionPolicy, type ClientMetadata, type Configuration, type JWK } from "oidc-provider";
import { renderPlainPage } from "@/lib/server/sso/plain-page";
import { MemoryAdapter } from "./memory-adapter";

export interface Person {
  /** Becomes the `sub` claim. */
  id: string;
  about?: string;
  claims: Record<string, unknown>;
  acr?: string;
}

export interface ProviderOptions {
  people: Person[];
  clients: ClientMetadata[];
  /** Goes over the defaults. */
  configuration?: Configuration;
  /** In place of a plain http server: one that is not listening yet. */
  https?: Server;
}

export interface RunningProvider {
  issuer: string;
  provider: Provider;
  close(): Promise<void>;
}

export async function newProviderKey(): Promise<JWK> {
  const { privateKey } = await promisify(generateKeyPair)("rsa", { modulusLength: 2048 });
  return { ...privateKey.export({ format: "jwk" }), kid: randomUUID(), alg: "RS256", use: "sig" };
}

function defaults({ people, clients }: ProviderOptions): Configuration {
  const policy = interactionPolicy.base();
  // Connectors ask for this prompt unless told otherwise.
  policy.add(new interactionPolicy.Prompt({ name: "select_account", requestable: true }), 0);
  return {
    clients,
    adapter: () => new MemoryAdapter(),
    cookies: { keys: [randomBytes(32).toString("hex")] },
    claims: {
      email: ["email", "email_verified"],
      profile: ["name", "preferred_username", "address"],
      groups: ["groups"],
    },
    conformIdTokenClaims: false,
    pkce: { required: () => false },
    features: { devInteractions: { enabled: false }, requestObjects: { request: true } },
    interactions: { policy },
    ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
    findAccount(_, id) {
      const person = people.find((each) => each.id === id);
      return person && { accountId: id, claims: () => ({ ...person.claims, sub: id }) };
    },
    renderError(context, { error, error_description: description }) {
      context.type = "html";
      context.body = renderPlainPage({ title: "The sample provider refuses", paragraphs: [description ?? error] });
    },
  };
}

async function interact(
  provider: Provider,
  people: Person[],
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { params, session } = await provider.interactionDetails(request, response);
  const chosen = new URL(request.url!, provider.issuer).searchParams.get("as");
  const person = people.find(({ id }) => id === chosen);
  if (!person) {
    const links = people.map(({ id, about, claims }) => ({
      label: String(claims.name ?? id),
      detail: about,
      href: `?as=${encodeURIComponent(id)}`,
    }));
    const paragraphs = ["Choose who to be", "This provider runs on this machine only, and asks for no password."];
    response.setHeader("Content-Type", "text/html; charset=utf-8");
    return void response.end(renderPlainPage({ title: "Sample identity provider", paragraphs, links }));
  }
  // Otherwise the provider would first ask the last person to sign out.
  if (session) await forgetSession(provider, request, response);
  const grant = new provider.Grant({ accountId: person.id, clientId: String(params.client_id) });
  grant.addOIDCScope(String(params.scope));
  const result = {
    select_account: {},
    login: { accountId: person.id, acr: person.acr },
    consent: { grantId: await grant.save() },
  };
  await provider.interactionFinished(request, response, result);
}

async function forgetSession(provider: Provider, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const interaction = await provider.interactionDetails(request, response);
  await (await provider.Session.findByUid(interaction.session!.uid))?.destroy();
  interaction.session = undefined;
  await interaction.persist();
}

export async function startProvider(options: ProviderOptions): Promise<RunningProvider> {
  const jwks = options.configuration?.jwks ?? { keys: [await newProviderKey()] };
  const server = options.https ?? createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const issuer = `${options.https ? "https" : "http"}://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const provider = new Provider(issuer, { ...defaults(options), jwks, ...options.configuration });
  server.on("request", (request: IncomingMessage, response: ServerResponse) => {
    if (!request.url?.startsWith("/interaction/")) return void provider.callback()(request, response);
    interact(provider, options.people, request, response).catch(() =>
      response.writeHead(400).end("This login has expired."),
    );
  });
  return {
    issuer,
    provider,
    async close() {
      server.closeAllConnections();
      await once(server.close(), "close");
    },
  };
}
