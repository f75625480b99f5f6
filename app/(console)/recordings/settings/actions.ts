"use server";

import { refresh } from "next/cache";
import { z } from "zod";
import { RECORDING_MODES } from "@/lib/resources/recording-config";
import { rotateRecordingKey, saveRecordingSettings } from "@/lib/server/recordings/settings";
import { action } from "@/lib/server/web/action";

const keys = z.array(z.object({ type: z.string().max(64), label: z.string().max(256) })).max(64);

const settings = z.object({
  revision: z.string().nullable(),
  mode: z.enum(RECORDING_MODES),
  encrypts: z.boolean(),
  searchesEncrypted: z.boolean(),
  manualKeys: z.boolean(),
  activeKeys: keys,
  rotatedKeys: keys,
});

export const saveRecordingSettingsAction = action(settings, async (context, input) => {
  await saveRecordingSettings(context, input);
  refresh();
});

export const rotateRecordingKeyAction = action(z.object({}), async (context) => {
  await rotateRecordingKey(context);
  refresh();
});
