"use server";

import { refresh } from "next/cache";
import { z } from "zod";
import type { SearchHit } from "@/components/frame/command-palette";
import { namesOf } from "@/components/resources/kind-names";
import { resourcePath } from "@/components/resources/paths";
import { searchEveryKind } from "@/lib/server/resources/browse";
import { loadSampleData, removeSampleData } from "@/lib/server/sample/load";
import { action } from "@/lib/server/web/action";

export const searchResources = action(z.string().max(1000), async (context, text): Promise<SearchHit[]> => {
  const found = await searchEveryKind(context, text);
  return found.map(({ kind, name, title }) => ({
    label: title,
    detail: namesOf(kind).singular,
    href: resourcePath(kind, name),
  }));
});

export const loadSample = action(z.void(), async (context) => {
  await loadSampleData(context);
  refresh();
});

export const removeSample = action(z.void(), async (context) => {
  await removeSampleData(context);
  refresh();
});
