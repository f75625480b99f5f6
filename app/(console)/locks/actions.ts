"use server";

import { z } from "zod";
import { expiryFields, lockMessage, lockTargets } from "@/lib/server/api/locks-api";
import { createConfirmedLocks, expireLock, extendLock } from "@/lib/server/locks/manage";
import { deleteResource } from "@/lib/server/resources/save";
import { action } from "@/lib/server/web/action";

const version = z.object({ name: z.string(), revision: z.string() });

export const createLocksAction = action(
  z.object({ targets: lockTargets, message: lockMessage, ...expiryFields, confirmation: z.string().optional() }),
  async (context, draft) => (await createConfirmedLocks(context, draft)).map(({ metadata }) => metadata.name),
);

export const extendLockAction = action(version.extend(expiryFields), extendLock);

export const expireLockAction = action(version, expireLock);

export const removeLockAction = action(version, (context, { name, revision }) =>
  deleteResource(context, "lock", name, { revision }),
);
