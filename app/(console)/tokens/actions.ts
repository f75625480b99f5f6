"use server";

import { refresh } from "next/cache";
import { z } from "zod";
import { revokeCredential } from "@/lib/server/auth/credentials";
import { signToken } from "@/lib/server/auth/tokens";
import { action } from "@/lib/server/web/action";

const tokenRequest = z.object({ user: z.string().max(512), ttlMs: z.number(), label: z.string().max(300).optional() });

export const signTokenAction = action(tokenRequest, async (context, request) => {
  const token = await signToken(context, request);
  refresh();
  return token;
});

export const revokeCredentialAction = action(z.object({ id: z.string().max(64) }), async (context, { id }) => {
  await revokeCredential(context, id);
  refresh();
});
