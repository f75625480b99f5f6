import { ApiClient, type ApiRequest } from "@/lib/client/api-client";
import { loadTlsFiles, loadToken } from "./credentials";
import type { Settings } from "./settings/table";

const REQUEST_TIMEOUT_MS = 120_000;

/** The Gatehouse server, under credentials that can be replaced. */
export class ConsoleLink {
  readonly #settings: Settings;
  #client!: ApiClient;

  private constructor(settings: Settings) {
    this.#settings = settings;
  }

  static async open(settings: Settings): Promise<ConsoleLink> {
    const link = new ConsoleLink(settings);
    await link.reload();
    return link;
  }

  /** If the files cannot be used, this throws and the credentials stay as they were. */
  async reload(): Promise<void> {
    const { "teleport-addr": addr, "teleport-identity": identity } = this.#settings;
    if (identity) this.#client = new ApiClient({ addr, token: loadToken(identity) });
    else {
      // Bundled, a CommonJS package has only its default export.
      const { Agent } = (await import("undici")).default;
      this.#client = new ApiClient({
        addr,
        dispatcher: new Agent({ connect: loadTlsFiles(this.#settings, "teleport") }),
      });
    }
  }

  /** The whole answer. Node 20's `AbortSignal.any` leaks on a signal that lives long, so the two are joined by hand. */
  async text(method: string, path: string, { signal, ...request }: ApiRequest): Promise<string> {
    signal?.throwIfAborted();
    const own = new AbortController();
    const stop = (): void => own.abort(signal?.reason);
    const timer = setTimeout(() => own.abort(new Error("the console did not answer in time")), REQUEST_TIMEOUT_MS);
    signal?.addEventListener("abort", stop);
    try {
      return await (await this.#client.request(method, path, { ...request, signal: own.signal })).text();
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener("abort", stop);
    }
  }
}
