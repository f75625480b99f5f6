import type { BrowserContext } from "@playwright/test";
import { postAction } from "./actions";
import type { RunningServer } from "./server";

export const PASSWORD = "correct horse battery";

/** The link in what the server, or `gatehouse users`, printed. */
export function linkIn(output: string): string {
  return /https?:\/\/\S+\?token=\w+/.exec(output)![0];
}

/** Creates an account with `PASSWORD`, and returns its session's cookie. Without roles it is the first administrator. */
export async function createAccount(server: RunningServer, name: string, roles?: string[]) {
  const output = roles ? await server.cli(["users", "add", name, "--roles", roles.join()]) : server.output();
  const secret = new URL(linkIn(output)).searchParams.get("token");
  const response = await postAction(server.url, "redeemLinkAction", { secret, name, password: PASSWORD });
  const [, cookieName, value] = /^(.+?)=(\w+)/.exec(response.headers.getSetCookie()[0] ?? "") ?? [];
  if (!cookieName || !value) throw new Error(`No session was started for ${name}: ${await response.text()}`);
  return { name: cookieName, value };
}

/** Signs a browser in to a new account, at 127.0.0.1 and under every name that ends in `gatehouse.test`. */
export async function signInAs(context: BrowserContext, server: RunningServer, name: string, roles?: string[]) {
  const cookie = { ...(await createAccount(server, name, roles)), path: "/", httpOnly: true };
  await context.addCookies(["127.0.0.1", ".gatehouse.test"].map((domain) => ({ ...cookie, domain })));
}

/** A token for a new account with these roles, and `fetch` below `/api/v1` with it. */
export async function apiAs(server: RunningServer, name: string, roles: string[]) {
  await server.cli(["users", "add", name, "--roles", roles.join()]);
  const token = (await server.cli(["auth", "sign", "--user", name, "--out", "-"])).trim();
  const api = (path: string, { headers, ...init }: RequestInit = {}) =>
    fetch(`${server.url}/api/v1${path}`, { ...init, headers: { Authorization: `Bearer ${token}`, ...headers } });
  return { token, api };
}
