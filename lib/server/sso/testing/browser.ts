/** As much of a browser as a login needs: cookies, redirects, and a click on a person at the provider. */
export class TestBrowser {
  readonly cookies = new Map<string, string>();
  readonly visited: URL[] = [];

  constructor(readonly person = "ana") {}

  /** Stops short of the first URL whose path is `until`. */
  async open(start: string | URL, until?: string): Promise<{ url: URL; status: number; text: string }> {
    for (let url = new URL(start); ;) {
      if (url.pathname === until) return { url, status: 0, text: "" };
      if (url.hostname !== "127.0.0.1") throw new Error(`A test was about to leave loopback, for ${url.origin}.`);
      if (url.pathname.startsWith("/interaction/")) url.searchParams.set("as", this.person);
      this.visited.push(url);
      const cookie = [...this.cookies].map((pair) => pair.join("=")).join("; ");
      const response = await fetch(url, { headers: { cookie }, redirect: "manual" });
      for (const line of response.headers.getSetCookie()) {
        const [, name, value] = /^([^=]+)=([^;]*)/.exec(line)!;
        this.cookies.set(name, value);
      }
      const [location, html] = [response.headers.get("location"), await response.text()];
      if (location) url = new URL(location, url);
      else
        return {
          url,
          status: response.status,
          text: html.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)),
        };
    }
  }
}
