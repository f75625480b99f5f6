/** Undefined unless the text is an http or https URL. */
export function parseWebUrl(text: string): URL | undefined {
  const url = URL.parse(text);
  return url?.protocol === "http:" || url?.protocol === "https:" ? url : undefined;
}

/** As `parseWebUrl`, where a bare `host` or `host:port` means https. */
export function parseWebAddress(text: string): URL | undefined {
  return parseWebUrl(text.includes("://") ? text : `https://${text}`);
}

/** Whether it has no path, query, fragment or credentials. */
export function isBareOrigin(url: URL): boolean {
  return url.href === `${url.origin}/`;
}

export function isLoopback(hostname: string): boolean {
  return /^(localhost|127(\.\d{1,3}){3}|\[?::1\]?)$/.test(hostname);
}

export function portOf({ port, protocol }: URL): number {
  return Number(port) || (protocol === "https:" ? 443 : 80);
}
