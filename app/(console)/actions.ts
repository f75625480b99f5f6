"use server";

import type { SearchHit } from "@/components/frame/command-palette";

export async function searchResources(): Promise<SearchHit[]> {
  return [];
}
