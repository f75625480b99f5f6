/** The addresses that anyone can call. They know nothing of Next, so that `gatehouse sso test` can serve them too. */
import { z } from "zod";
import { firstFailure } from "@/lib/oidc/stages";
import { newSecret } from "@/lib/server/auth/secrets";
import type { Visitor } from "@/lib/server/auth/sessions";
import { countVisit } from "@/lib/server/auth/throttle";
import { isServiceError, ServiceError } from "@/lib/server/errors";
import type { Store } from "@/lib/server/store/store";
import { sessionCookieName } from "@/lib/server/web/identity";
import { readJson } from "@/lib/server/web/input";
import { localPath } from "@/lib/server/web/local-path";
import { deliveryUrl, type Delivery } from "./client-redirect";
import { finishTest } from "./live-test";
import { plainPageResponse } from "./plain-page";
import { LOGIN_MS } from "./protocol/limits";
import { Refusal } from "./protocol/trail";
import { claimLogin, redeemTicket } from "./requests";
import { beginBrowserSignIn, beginCommandLineSignIn, finishSignIn, logFailedSignIn, problemIn } from "./sign-in";
import { publishedKeys } from "./signing-keys";

export interface Site {
  store: Store;
  /** As the visitor reaches it. */
  origin: string;
  secure: boolean;
  visitor: Visitor;
}

export type Endpoint = (site: Site, request: Request) => Promise<Response>;

const MAX_NEXT_LENGTH = 4000;

function browserCookieName({ secure }: Site): string {
  return secure ? "__Host-gatehouse_sso" : "gatehouse_sso";
}

/** One value serves all of a browser's logins, so that two tabs do not undo each other. */
function browserOf(site: Site, { headers }: Request): string | undefined {
  return new RegExp(`(?:^|; *)${browserCookieName(site)}=([0-9a-f]{64})(?:;|$)`).exec(headers.get("cookie") ?? "")?.[1];
}

function redirect({ secure }: Site, location: string, cookie?: { name: string; value: string; ms: number }): Response {
  const headers = new Headers({ Location: location, "Cache-Control": "no-store" });
  if (cookie) {
    const attributes = `Path=/; Max-Age=${Math.floor(cookie.ms / 1000)}; HttpOnly; SameSite=Lax${secure ? "; Secure" : ""}`;
    headers.set("Set-Cookie", `${cookie.name}=${cookie.value}; ${attributes}`);
  }
  return new Response(null, { status: 302, headers });
}

async function sendToProvider(
  site: Site,
  request: Request,
  urlFor: (browser: string) => Promise<string>,
): Promise<Response> {
  const browser = browserOf(site, request) ?? newSecret();
  return redirect(site, await urlFor(browser), { name: browserCookieName(site), value: browser, ms: LOGIN_MS });
}

function forBrowsers(endpoint: Endpoint): Endpoint {
  return async (site, request) => {
    try {
      await countVisit(site.store, site.visitor.address);
      return await endpoint(site, request);
    } catch (error) {
      const { cause, fix } = problemIn(error);
      const links = [{ label: "Back to sign-in", href: "/sign-in" }];
      return plainPageResponse(isServiceError(error) ? error.status : 403, {
        title: "You are not signed in",
        paragraphs: [cause, fix],
        links,
      });
    }
  };
}

function parameter(request: Request, name: string, maxLength = 512): string | undefined {
  return new URL(request.url).searchParams.get(name)?.slice(0, maxLength) || undefined;
}

export const startWebLogin = forBrowsers((site, request) => {
  const start = { ...site, connector: parameter(request, "connector_id"), loginHint: parameter(request, "login_hint") };
  const next = localPath(parameter(request, "redirect_url", MAX_NEXT_LENGTH) ?? "/");
  return sendToProvider(site, request, (browser) => beginBrowserSignIn(site.store, { ...start, browser, next }));
});

export const openTicket = forBrowsers((site, request) =>
  sendToProvider(site, request, (browser) => redeemTicket(site.store, parameter(request, "ticket") ?? "", browser)),
);

export const takeCallback = forBrowsers(async (site, request) => {
  const { store, visitor } = site;
  const answer = new URL(request.url).searchParams;
  // The state comes first: until it is known, nothing else in the URL is the provider's word.
  const { purpose, ...login } = await claimLogin(store, answer.get("state"), browserOf(site, request)).catch(
    (error: unknown) => logFailedSignIn(store, visitor, error),
  );

  if (purpose.type === "test") {
    const failure = firstFailure(await finishTest(store, { ...login, purpose }, answer, visitor));
    const paragraphs = [
      failure?.cause ?? "No user and no session was created.",
      "You can close this tab. The stages are where the test was started.",
    ];
    return plainPageResponse(200, { title: failure ? "The test failed" : "The test passed", paragraphs });
  }
  const finishing = finishSignIn(store, { ...login, purpose }, answer, visitor);
  if (purpose.type === "browser") {
    const { secret, expiresAt } = (await finishing).credential;
    return redirect(site, purpose.next, {
      name: sessionCookieName(),
      value: secret,
      ms: expiresAt.getTime() - Date.now(),
    });
  }
  const delivery = await finishing.then(
    ({ user, roles, credential }): Delivery => ({
      user,
      roles,
      token: credential.secret,
      expires: credential.expiresAt.toISOString(),
    }),
    (error: unknown): Delivery => ({ error: `${problemIn(error).cause}\n${problemIn(error).fix}` }),
  );
  return redirect(site, await deliveryUrl(purpose.returnTo, delivery));
});

const consoleLogin = z.object({
  redirect_url: z.string().max(2000),
  connector_id: z.string().max(512).optional(),
  login_hint: z.string().max(512).optional(),
  ttl_ms: z.number().positive().optional(),
});

/** Throws a `ServiceError`. */
export const startConsoleLogin: Endpoint = async (site, request) => {
  await countVisit(site.store, site.visitor.address);
  const {
    redirect_url: returnTo,
    connector_id: connector,
    login_hint: loginHint,
    ttl_ms: ttlMs,
  } = await readJson(request, consoleLogin);
  const link = await beginCommandLineSignIn(site.store, { ...site, returnTo, connector, loginHint, ttlMs }).catch(
    (error: unknown) => {
      throw error instanceof Refusal
        ? new ServiceError("unavailable", `${error.problem.cause}\n${error.problem.fix}`)
        : error;
    },
  );
  return Response.json({ redirect_url: link });
};

export const publishKeys: Endpoint = async ({ store }) => Response.json({ keys: await publishedKeys(store) });
