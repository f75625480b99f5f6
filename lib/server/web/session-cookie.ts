import { cookies, headers } from "next/headers";
import type { IssuedCredential } from "@/lib/server/auth/credentials";
import type { Context } from "@/lib/server/context";
import { getRuntime } from "@/lib/server/runtime";
import { identify, sessionCookieName } from "./identity";

export async function readSessionCookie(): Promise<string | undefined> {
  return (await cookies()).get(sessionCookieName())?.value;
}

/** For pages and server actions, which are not handed their request. */
export async function identifyCurrentRequest(): Promise<Context> {
  return identify(await headers(), await readSessionCookie());
}

/** Lax, because the way back from an identity provider, like any link to a page, starts on another site. */
export async function setSessionCookie({ secret, expiresAt }: Omit<IssuedCredential, "id">): Promise<void> {
  const options = { httpOnly: true, sameSite: "lax", secure: getRuntime().secure, path: "/" } as const;
  (await cookies()).set(sessionCookieName(), secret, { ...options, expires: expiresAt });
}

export function clearSessionCookie(): Promise<void> {
  return setSessionCookie({ secret: "", expiresAt: new Date(0) });
}
