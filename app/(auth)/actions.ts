"use server";

import { z } from "zod";
import { redeemLink } from "@/lib/server/auth/enrolment";
import { signIn, signOut } from "@/lib/server/auth/sessions";
import { publicAction } from "@/lib/server/web/action";
import { clearSessionCookie, readSessionCookie, setSessionCookie } from "@/lib/server/web/session-cookie";

const login = z.object({ name: z.string().trim().max(256), password: z.string().max(1024) });

export const signInAction = publicAction(login, async ({ store, visitor }, input) => {
  await setSessionCookie(await signIn(store, input, visitor));
});

export const redeemLinkAction = publicAction(
  login.extend({ secret: z.string().max(256) }),
  async ({ store, visitor }, input) => {
    await setSessionCookie(await redeemLink(store, input, visitor));
  },
);

export const signOutAction = publicAction(z.void(), async ({ store, visitor }) => {
  await signOut(store, (await readSessionCookie()) ?? "", visitor);
  await clearSessionCookie();
});
