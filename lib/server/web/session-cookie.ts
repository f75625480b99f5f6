import { cookies, headers } from "next/headers";
import type { IssuedCredential } from "@/lib/server/auth/credentials";
import type { Context } from "@/lib/server/context";
import { getRuntime } from "@/lib/server/runtime";
import { identify, sessionCookieName } from "./identity";

/** For pages and server actions, which are not handed their request. */
export async function identifyCurrentRequest(): Promise<Context> {
  const jar = await cookies();
  return identify(await headers(), jar.get(sessionCookieName())?.value);
}

/** Lax, because the way back from an identity provider, like any link to a page, starts on another site. */
export async function setSessionCookie({ secret, expiresAt }: Omit<IssuedCredential, "id">): Promise<void> {
  const options = { httpOnly: true, sameSite: "lax", secure: getRuntime().secure, path: "/" } as const;
  (await cookies()).set(sessionCookieName(), secret, { ...options, expires: expiresAt });
}

export function clearSessionCookie(): Promise<void> {
  return setSessionCookie({ secret: "", expiresAt: new Date(0) });
}
