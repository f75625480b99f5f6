"use server";

import { z } from "zod";
import { restoreVersion } from "@/lib/server/resources/history";
import { deleteResource } from "@/lib/server/resources/save";
import { saveEditedText } from "@/lib/server/resources/edit";
import { action } from "@/lib/server/web/action";

const target = z.object({ kind: z.string(), name: z.string(), revision: z.string() });
const confirmation = z.string().optional();

export const saveYaml = action(
  z.object({
    kind: z.string(),
    name: z.string().optional(),
    text: z.string(),
    revision: z.string().nullable(),
    confirmation,
  }),
  saveEditedText,
);

export const remove = action(target, (context, { kind, name, revision }) =>
  deleteResource(context, kind, name, { revision }),
);

export const restore = action(
  target.extend({ id: z.int(), revision: z.string().nullable(), confirmation }),
  async (context, { kind, name, id, ...options }) => void (await restoreVersion(context, kind, name, id, options)),
);
