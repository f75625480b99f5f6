import type { Perform } from "@/components/ui/action-form";
import { toast } from "@/components/ui/toast";

/** Signs out, and then loads the sign-in page in full, so that nothing of the session stays in memory. */
export async function leave(signOut: Perform<void>): Promise<void> {
  const result = await signOut().catch(() => undefined);
  if (result?.ok) location.replace("/sign-in");
  else toast("Signing out failed: you are still signed in.", { tone: "danger" });
}
