import { Collector, publicUrl } from "./collector";
import { ForwarderError, messageOf } from "./errors";
import type { Settings } from "./settings/table";
import { statePath } from "./state/directory";
import { SetAside } from "./state/set-aside";

/** Offers the collector each event that was set aside. One that it takes is removed. */
export async function* resend(settings: Settings): AsyncGenerator<{ id: string; refusal?: string }> {
  const setAside = new SetAside(statePath(settings));
  const collector = new Collector(settings);
  try {
    for (const { id, sid, json } of setAside.read()) {
      const url = collector.urlOf(sid);
      const refusal = await collector.post(url, json).catch((cause: unknown) => {
        throw new ForwarderError("failed", `cannot send to ${publicUrl(url)}: ${messageOf(cause)}`, { cause });
      });
      if (!refusal) setAside.remove(id);
      yield { id, refusal: refusal?.reason };
    }
  } finally {
    collector.close();
  }
}
