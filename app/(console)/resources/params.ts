import type { SearchParams } from "@/components/ui/search-params";
import { kindHandler } from "@/lib/server/resources/registry";

export interface ResourceProps {
  params: Promise<{ kind: string; name: string }>;
  searchParams: Promise<SearchParams>;
}

/** Next hands a page its path segments still encoded. The kind may be an alias, such as `roles`. */
export async function resourceParams({ params }: ResourceProps): Promise<{ kind: string; name: string }> {
  const { kind, name } = await params;
  return { kind: kindHandler(kind).kind, name: decodeURIComponent(name) };
}
