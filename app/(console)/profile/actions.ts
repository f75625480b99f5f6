"use server";

import { refresh } from "next/cache";
import { z } from "zod";
import { changePassword } from "@/lib/server/auth/enrolment";
import { action } from "@/lib/server/web/action";

const password = z.string().max(1024);

export const changePasswordAction = action(z.object({ current: password, password }), async (context, input) => {
  await changePassword(context, input);
  refresh();
});
