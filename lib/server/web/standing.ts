import { isServiceError } from "@/lib/server/errors";
import { identifyCurrentRequest } from "./session-cookie";

export type Standing = { state: "free" } | { state: "locked"; message: string } | { state: "signed-out" };

/** Whether the sender of the current request is locked out. It tells them nothing that any refusal would not. */
export async function currentStanding(): Promise<Standing> {
  try {
    await identifyCurrentRequest();
    return { state: "free" };
  } catch (error) {
    if (isServiceError(error, "locked")) return { state: "locked", message: error.message };
    if (isServiceError(error)) return { state: "signed-out" };
    throw error;
  }
}
