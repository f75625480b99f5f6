import { sweepByBothClocks } from "@/lib/server/locks/sweep";
import { seedPresets } from "@/lib/server/resources/presets";
import { openStore, type StoreLocation } from "@/lib/server/store/open";
import type { Store } from "@/lib/server/store/store";

/** The store, ready for the services. */
export async function openConsoleStore(location: StoreLocation): Promise<Store> {
  const store = await openStore(location);
  try {
    await seedPresets(store);
    await sweepByBothClocks(store);
    return store;
  } catch (error) {
    await store.close();
    throw error;
  }
}
