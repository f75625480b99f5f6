import type { ConsoleLink } from "@/lib/recorder/link";
import type { Context } from "@/lib/server/context";
import { onLocked } from "@/lib/server/locks/feed";
import { lockedOut, locksOn } from "@/lib/server/locks/in-force";
import { indexNow } from "@/lib/server/recordings/index-job";
import { appendSlice } from "@/lib/server/recordings/uploads/append";
import { completeNow } from "@/lib/server/recordings/uploads/completer";
import { eventsOfParts } from "@/lib/server/recordings/uploads/incoming";
import { recorderSettings, trackSession } from "@/lib/server/recordings/uploads/tracker";

/** The services behind the session API, called on this host's own store. */
export function hostLink(context: Context): ConsoleLink & { finish(): Promise<void> } {
  const { store, actor } = context;
  const completed = new Set<string>();
  return {
    settings: () => recorderSettings(context),
    track: async (sid, start) => void (await trackSession(context, sid, start)),
    async send(sid, parts, { last }) {
      const receipt = await appendSlice(context, sid, { batches: eventsOfParts(store, parts), last });
      if (last) completed.add(sid);
      return receipt;
    },
    // There may be no server to make the recordings playable and searchable.
    async finish() {
      for (const sid of completed) await completeNow(store, sid).then(() => indexNow(store, sid));
    },
    guard(host, _, onRefused) {
      const subject = { ...host, user: actor.name };
      return {
        ready: locksOn(store, subject).then(([lock]) => lock && onRefused(lockedOut(lock).message)),
        close: onLocked(store, subject, ({ message }) => onRefused(message)),
      };
    },
  };
}
