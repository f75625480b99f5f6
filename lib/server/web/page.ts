import { headers } from "next/headers";
import { forbidden, notFound, redirect } from "next/navigation";
import { cache, type ReactNode } from "react";
import { EXPLAINED } from "@/lib/client/explained-digest";
import type { Context } from "@/lib/server/context";
import { isServiceError } from "@/lib/server/errors";
import { explainFault } from "@/lib/server/failure";
import { PATH_HEADER } from "@/lib/server/http/request-headers";
import { identifyCurrentRequest } from "./session-cookie";

/** The page at `path` leads back to this one. */
async function leaveFor(path: string): Promise<never> {
  const next = (await headers()).get(PATH_HEADER) ?? "/";
  redirect(next === "/" ? path : `${path}?${new URLSearchParams({ next })}`);
}

async function showRefusal(error: unknown): Promise<never> {
  if (isServiceError(error, "unauthenticated")) await leaveFor("/sign-in");
  if (isServiceError(error, "locked")) await leaveFor("/locked");
  if (isServiceError(error, "forbidden")) forbidden();
  if (isServiceError(error, "not_found")) notFound();
  const explained = isServiceError(error, "unavailable") ? error.message : explainFault(error);
  throw explained ? Object.assign(new Error(explained, { cause: error }), { digest: EXPLAINED + explained }) : error;
}

/** The signed-in person, looked up once for a page and its layouts. Anyone else is sent to sign in. */
export const pageContext = cache((): Promise<Context> => identifyCurrentRequest().catch(showRefusal));

/** A page for people who are signed in. A service's refusal becomes the "not permitted" or "not found" screen. */
export function page<Props>(
  render: (context: Context, props: Props) => ReactNode | Promise<ReactNode>,
): (props: Props) => Promise<ReactNode> {
  return async function SignedInPage(props) {
    const context = await pageContext();
    try {
      return await render(context, props);
    } catch (error) {
      return showRefusal(error);
    }
  };
}
