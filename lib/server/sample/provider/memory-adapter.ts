import type { Adapter, AdapterPayload } from "oidc-provider";

/** What one provider remembers of one model, such as its sessions. `oidc-provider` checks expiry by itself. */
export class MemoryAdapter implements Adapter {
  readonly #entries = new Map<string, AdapterPayload>();

  async upsert(id: string, payload: AdapterPayload): Promise<void> {
    this.#removeWhere(({ exp = Infinity }) => exp * 1000 < Date.now());
    this.#entries.set(id, payload);
  }

  async find(id: string): Promise<AdapterPayload | undefined> {
    return this.#entries.get(id);
  }

  async findByUid(uid: string): Promise<AdapterPayload | undefined> {
    return [...this.#entries.values()].find((payload) => payload.uid === uid);
  }

  async findByUserCode(userCode: string): Promise<AdapterPayload | undefined> {
    return [...this.#entries.values()].find((payload) => payload.userCode === userCode);
  }

  async consume(id: string): Promise<void> {
    Object.assign(this.#entries.get(id) ?? {}, { consumed: Math.floor(Date.now() / 1000) });
  }

  async destroy(id: string): Promise<void> {
    this.#entries.delete(id);
  }

  async revokeByGrantId(grantId: string): Promise<void> {
    this.#removeWhere((payload) => payload.grantId === grantId);
  }

  #removeWhere(test: (payload: AdapterPayload) => boolean): void {
    for (const [id, payload] of this.#entries) if (test(payload)) this.#entries.delete(id);
  }
}
