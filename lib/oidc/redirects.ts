import { isLoopback, portOf } from "@/lib/common/urls";

export { isLoopback, portOf };

export const CALLBACK_PATH = "/v1/webapi/oidc/callback";

/** Teleport's `GetRedirectURL`: the one with the console's host and port, else with its host name, else the first. */
export function chooseRedirectUrl(urls: readonly string[], origin: string): string {
  const here = new URL(origin);
  const onThisHost = urls.filter((url) => URL.parse(url)?.hostname === here.hostname);
  return onThisHost.find((url) => portOf(new URL(url)) === portOf(here)) ?? onThisHost[0] ?? urls[0]!;
}

/** Whether the provider's answer would come to the console at `origin`, which a proxy may have hidden the scheme of. */
export function returnsTo(url: string, origin: string): boolean {
  const [there, here] = [URL.parse(url), new URL(origin)];
  if (there?.pathname !== CALLBACK_PATH) return false;
  return (
    there.host === here.host || (isLoopback(there.hostname) && isLoopback(here.hostname) && there.port === here.port)
  );
}
