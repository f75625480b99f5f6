import { withParams } from "@/components/ui/search-params";

export const SUMMARIES_PATH = "/summaries";

/** The editor. Without a name, for a new policy. */
export function inferencePolicyPath(name?: string): string {
  return withParams(`${SUMMARIES_PATH}/policy`, { name });
}
