/** Swaps the code for tokens. */
import * as client from "openid-client";
import type { ConnectorSpec } from "@/lib/resources/oidc";
import { describeProviderError, type Expectation } from "./authorisation";
import { ALGORITHMS, CLOCK_TOLERANCE_SECONDS } from "./id-token";
import { callProvider, type Answer, type Reach } from "./provider-fetch";
import { Refusal } from "./trail";

type Method = "client_secret_basic" | "client_secret_post";

export interface Tokens {
  idToken: string;
  accessToken: string;
  method: Method;
  /** What openid-client has against them. The later stages find the same faults, and word them better. */
  objection?: string;
}

/** openid-client's own also escapes `-`, `.` and `_`, which several providers do not undo. */
function basicAuthentication(id: string, secret: string): client.ClientAuth {
  const encode = (text: string): string => new URLSearchParams({ _: text }).toString().slice(2).replaceAll("%7E", "~");
  return (_server, _client, _body, headers) =>
    headers.set("authorization", `Basic ${btoa(`${encode(id)}:${encode(secret)}`)}`);
}

async function attempt(
  reach: Reach,
  { client_id: id, client_secret: secret = "" }: ConnectorSpec,
  { provider, redirectUri, state, nonce, codeVerifier }: Expectation,
  parameters: URLSearchParams,
  method: Method,
): Promise<{ answer: Answer; objection?: string }> {
  const config = new client.Configuration(
    { ...provider, id_token_signing_alg_values_supported: ALGORITHMS },
    id,
    { [client.clockTolerance]: CLOCK_TOLERANCE_SECONDS },
    method === "client_secret_basic" ? basicAuthentication(id, secret) : client.ClientSecretPost(secret),
  );
  if (reach.issuer.startsWith("http:")) client.allowInsecureRequests(config);
  let call: Promise<Answer> | undefined;
  config[client.customFetch] = async (url, { headers, body }) => {
    // The library tidies the URL, dropping a :443 for one, and providers compare it letter by letter.
    const form = new URLSearchParams(body as URLSearchParams);
    form.set("redirect_uri", redirectUri);
    call = callProvider(reach, url, { method: "POST", headers, body: form.toString() });
    const { status, contentType, text } = await call;
    return new Response(text, { status, headers: { "content-type": contentType } });
  };

  const current = new URL(redirectUri);
  current.search = parameters.toString();
  const checks = { expectedState: state, expectedNonce: nonce, pkceCodeVerifier: codeVerifier, idTokenExpected: true };
  const objection = await client.authorizationCodeGrant(config, current, checks).then(
    () => undefined,
    (error: Error) => (error.cause instanceof Error ? error.cause : error).message || "it is not valid",
  );
  if (!call) throw new Refusal(`the provider's answer is not valid: ${objection}`, "Start again.");
  return { answer: await call, objection };
}

function refusalIn({ status, json }: Answer, hidden: string[]): Refusal {
  if (typeof json?.error !== "string") {
    return new Refusal(
      `the token endpoint answered with status ${status}`,
      status === 401 ? "Check client_id and client_secret." : "See the provider's log.",
    );
  }
  // Some providers repeat what they were sent.
  const redact = (text: unknown): string =>
    hidden.reduce((kept, secret) => kept.replaceAll(secret, "…"), String(text ?? ""));
  const what = describeProviderError(redact(json.error), redact(json.error_description));
  if (status === 401 || json.error === "invalid_client" || json.error === "unauthorized_client") {
    const fix =
      "Enter client_secret again: it is wrong, has expired or belongs to another client_id. In Entra ID it is the secret's value, not its ID.";
    return new Refusal(`the provider refused the client's ID or secret: ${what}`, fix);
  }
  return new Refusal(
    `the provider refused the code: ${what}`,
    "A code works once, and only briefly: start again. If it persists, check redirect_url and pkce_mode.",
  );
}

/** As Teleport does, it tries HTTP Basic and then the form's body, or for Okta and Ping the other way round. */
export async function exchangeCode(
  reach: Reach,
  spec: ConnectorSpec,
  expectation: Expectation,
  parameters: URLSearchParams,
): Promise<Tokens> {
  const methods: Method[] = ["client_secret_basic", "client_secret_post"];
  if (spec.provider === "okta" || spec.provider === "ping") methods.reverse();
  const hidden = [spec.client_secret, parameters.get("code")].flatMap((text) =>
    text ? [text, encodeURIComponent(text)] : [],
  );

  let refusal: Refusal | undefined;
  for (const method of methods) {
    const { answer, objection } = await attempt(reach, spec, expectation, parameters, method);
    if (answer.status === 200) {
      const { id_token: idToken, access_token: accessToken } = answer.json ?? {};
      if (typeof idToken === "string" && typeof accessToken === "string")
        return { idToken, accessToken, method, objection };
      throw new Refusal(
        "the provider sent no ID token with an access token",
        "Allow the scope openid for this client.",
      );
    }
    // The provider knew the client this time, so another way of proving it would not help.
    if (answer.json?.error === "invalid_grant") throw refusalIn(answer, hidden);
    refusal ??= refusalIn(answer, hidden);
  }
  throw refusal;
}
