"use server";

import { refresh } from "next/cache";
import { z } from "zod";
import { deleteAccount, inviteAccount, resetAccount, updateAccount } from "@/lib/server/auth/accounts";
import { getRuntime } from "@/lib/server/runtime";
import { action } from "@/lib/server/web/action";

const text = z.string().max(1024);
const named = z.object({ name: text.trim() });
const withGrants = named.extend({
  roles: z.array(text).max(500),
  traits: z.record(text.min(1), z.array(text).max(500)),
});

export const inviteAccountAction = action(withGrants, async (context, { name, ...grants }) => {
  const link = await inviteAccount(context, name, grants);
  refresh();
  return { ...link, origin: getRuntime().publicUrl };
});

export const updateAccountAction = action(
  withGrants.extend({ revision: text }),
  async (context, { name, revision, ...grants }) => {
    await updateAccount(context, name, grants, { revision });
    refresh();
  },
);

export const resetAccountAction = action(named, async (context, { name }) => ({
  ...(await resetAccount(context, name)),
  origin: getRuntime().publicUrl,
}));

export const deleteAccountAction = action(named, (context, { name }) => deleteAccount(context, name));
