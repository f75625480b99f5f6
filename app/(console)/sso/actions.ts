"use server";

import { refresh } from "next/cache";
import { z } from "zod";
import { setDefaultConnector } from "@/lib/server/sso/connectors";
import { dryRunLogin } from "@/lib/server/sso/dry-run";
import { action } from "@/lib/server/web/action";

const dryRunRequest = z.object({
  claims: z.string(),
  connector: z.union([z.object({ text: z.string() }), z.object({ name: z.string() })]).optional(),
  rule: z.object({ text: z.string(), replaces: z.string().optional() }).optional(),
});

export const dryRunAction = action(dryRunRequest, dryRunLogin);

export const setDefaultConnectorAction = action(
  z.object({ name: z.string().optional() }),
  async (context, { name }) => {
    await setDefaultConnector(context, name);
    refresh();
  },
);
