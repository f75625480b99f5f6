import { decodeJwt, importJWK, SignJWT } from "jose";
import type { ClientMetadata } from "oidc-provider";
import { CALLBACK_PATH } from "@/lib/oidc/redirects";
import { toYaml } from "@/lib/resources/yaml-writer";
import {
  newProviderKey,
  startProvider,
  type Person,
  type ProviderOptions,
} from "@/lib/server/sample/provider/provider";

/** It has the characters that HTTP Basic must escape. */
export const SECRET = "s3cret +/:%~-_.0123456789abcdefghijklmnop";
export const PROVIDER_KEY = await newProviderKey();

export interface TestProviderOptions extends Partial<Omit<ProviderOptions, "clients">> {
  client?: Partial<ClientMetadata>;
}

export function someone(id: string, claims: object = {}, acr?: string): Person {
  return {
    id,
    acr,
    claims: { name: id, email: `${id}@example.com`, email_verified: true, groups: ["devs"], ...claims },
  };
}

/** `oidc-provider` with the clients `console` and `console-mfa`, for the console at `origin`. */
export async function startTestProvider(
  origin: string,
  { client, configuration, ...options }: TestProviderOptions = {},
) {
  const shared = { redirect_uris: [origin + CALLBACK_PATH], jwks_uri: `${origin}/.well-known/jwks-oidc` };
  const running = await startProvider({
    people: [someone("ana"), someone("bo")],
    clients: [
      { client_id: "console", client_secret: SECRET, ...shared, ...client },
      { client_id: "console-mfa", client_secret: "mfa-secret", ...shared, require_signed_request_object: true },
    ],
    configuration: { jwks: { keys: [PROVIDER_KEY] }, ...configuration },
    ...options,
  });

  /** Changes what the provider answers at a path, after it has done its own work. */
  function rewrite(path: string, change: (context: { body: never; status: number; headers: object }) => unknown) {
    running.provider.use(async (context, next) => {
      await next();
      if (context.path === path) await change(context as never);
    });
  }

  return {
    ...running,
    rewrite,
    /** Makes it sign other claims than the true ones. */
    forge(claims: object, key = PROVIDER_KEY, kid = key.kid) {
      rewrite("/token", async ({ body }: { body: { id_token: string } }) => {
        const token = new SignJWT({ ...decodeJwt(body.id_token), ...claims }).setProtectedHeader({ alg: "RS256", kid });
        body.id_token = await token.sign(await importJWK(key));
      });
    },
    connector(spec: object = {}, name = "corp") {
      const claims_to_roles = [{ claim: "groups", value: "devs", roles: ["access"] }];
      const own = { issuer_url: running.issuer, client_id: "console", client_secret: SECRET, scope: ["groups"] };
      const redirect_url = origin + CALLBACK_PATH;
      return toYaml({
        kind: "oidc",
        version: "v3",
        metadata: { name },
        spec: { ...own, redirect_url, claims_to_roles, ...spec },
      });
    },
  };
}
