import { createServer, type RequestListener } from "node:http";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { CALLBACK_PATH } from "@/lib/oidc/redirects";
import { authenticate } from "@/lib/server/auth/authenticate";
import { setRuntime } from "@/lib/server/runtime";
import * as endpoints from "@/lib/server/sso/endpoints";
import { readTest, startTest, type TestRequest } from "@/lib/server/sso/live-test";
import { CONSOLE_LOGIN_PATH, JWKS_PATH, TICKET_PATH, WEB_LOGIN_PATH } from "@/lib/server/sso/paths";
import type { Engine } from "@/lib/server/store/store";
import { importText, loggedEvents, testContext } from "@/lib/server/testing/contexts";
import { publicRoute } from "@/lib/server/web/site";
import { listenOnLoopback } from "@/lib/testing/loopback";
import { TestBrowser } from "./browser";
import { startTestProvider, type TestProviderOptions } from "./provider";

const ROUTES: Record<string, endpoints.Endpoint> = {
  [WEB_LOGIN_PATH]: endpoints.startWebLogin,
  [CONSOLE_LOGIN_PATH]: endpoints.startConsoleLogin,
  [TICKET_PATH]: endpoints.openTicket,
  [CALLBACK_PATH]: endpoints.takeCallback,
  [JWKS_PATH]: endpoints.publishKeys,
};

/** A server on a free port of loopback, for the running test. */
export async function serveForTest(listener: RequestListener) {
  const server = createServer(listener);
  const port = await listenOnLoopback(server);
  const stop = () => new Promise<void>((resolve) => server.close(() => resolve()).closeAllConnections());
  onTestFinished(stop);
  return { origin: `http://127.0.0.1:${port}`, stop };
}

/** A console's public routes on a real store, and a real provider that knows it. */
export async function startRig(options: TestProviderOptions = {}, engine: Engine = "sqlite") {
  const host = await testContext(engine);
  const { store } = host;
  setRuntime({ store, secure: false, stopping: new AbortController().signal });
  const { origin, stop } = await serveForTest(async (incoming, outgoing) => {
    const { method, headers } = incoming;
    const url = new URL(incoming.url!, origin);
    const request = new Request(url, { method, headers: headers as never, body: (await text(incoming)) || undefined });
    const response = ROUTES[url.pathname] ? await publicRoute(ROUTES[url.pathname])(request) : new Response("a page");
    outgoing.writeHead(response.status, Object.fromEntries(response.headers)).end(await response.text());
  });
  const idp = await startTestProvider(origin, options);
  onTestFinished(idp.close);
  const startUrl = (query = {}) =>
    `${origin}${WEB_LOGIN_PATH}?${new URLSearchParams({ connector_id: "corp", ...query })}`;
  const sessionOf = ({ cookies }: TestBrowser) =>
    authenticate(store, { kind: "session", secret: cookies.get("gatehouse_session") ?? "" });

  return {
    host,
    store,
    origin,
    idp,
    startUrl,
    sessionOf,
    stopConsole: stop,
    save: (spec?: object, name?: string) => importText(host, idp.connector(spec, name)),
    logins: async () => (await loggedEvents(host)).filter(({ event }) => event === "user.login"),

    async signIn(person?: string, query?: object) {
      const browser = new TestBrowser(person);
      const page = await browser.open(startUrl(query));
      const asked = Object.fromEntries(browser.visited[1]?.searchParams ?? []);
      return { ...page, browser, asked, actor: (await sessionOf(browser).catch(() => undefined))?.actor };
    },

    async test(spec?: object, request?: Partial<TestRequest>, context = host) {
      const { report, visit } = await startTest(context, { text: idp.connector(spec), origin, ...request });
      if (!visit) return report;
      await new TestBrowser().open(visit.url);
      return readTest(context, visit.id);
    },
  };
}

export type Rig = Awaited<ReturnType<typeof startRig>>;
