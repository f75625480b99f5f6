import { expect, test, vi } from "vitest";
import type { Store } from "./store";
import { describeOnEachEngine, temporaryLocation, temporaryStore } from "./testing/stores";

const PATIENCE = { timeout: 20_000 };

/** On PostgreSQL a listener is called once when it has connected, as it may have missed something. */
async function listening(store: Store, topic: string) {
  const heard = vi.fn();
  store.listen(topic, heard);
  if (store.engine === "postgresql") await vi.waitFor(() => expect(heard).toHaveBeenCalled(), PATIENCE);
  return heard.mockClear();
}

describeOnEachEngine((engine) => {
  test("a signal reaches another process if its transaction commits, and not if it fails", async () => {
    const location = await temporaryLocation(engine);
    const [here, there] = [await temporaryStore(location), await temporaryStore(location)];
    const committed = await listening(here, "committed");
    const failed = vi.fn();
    here.listen("failed", failed);

    await expect(
      there.write((tx) => tx.signal("failed").then(() => Promise.reject(new Error("no")))),
    ).rejects.toThrow();
    await there.write((tx) => tx.signal("committed"));
    await vi.waitFor(() => expect(committed).toHaveBeenCalled(), PATIENCE);
    expect(failed).not.toHaveBeenCalled();
  });

  test.runIf(engine === "postgresql")("a listener whose connection is ended listens again", async () => {
    const location = await temporaryLocation(engine);
    const [here, there] = [await temporaryStore(location), await temporaryStore(location)];
    const heard = await listening(here, "topic");
    await there.db.$executeRawUnsafe(
      "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND query LIKE 'LISTEN%'",
    );
    await vi.waitFor(() => expect(heard).toHaveBeenCalledOnce(), PATIENCE);
    await there.write((tx) => tx.signal("topic"));
    await vi.waitFor(() => expect(heard).toHaveBeenCalledTimes(2), PATIENCE);
  });
});
