"use server";

import { z } from "zod";
import { LOCKING_MODES } from "@/lib/resources/auth-preference";
import { updateAuthPreference } from "@/lib/server/resources/auth-preference";
import { action } from "@/lib/server/web/action";

export const setLockingModeAction = action(z.object({ mode: z.enum(LOCKING_MODES) }), (context, { mode }) =>
  updateAuthPreference(context, { locking_mode: mode }),
);
