import pLimit from "p-limit";
import type { Store } from "@/lib/server/store/store";
import { cancelled } from "./cancelled";
import type { TaskRunner } from "./off-thread";
import { runTask } from "./tasks";

/** Leaves most of the pool's ten connections to other requests. */
export const READS_AT_ONCE = 3;

/**
 * PostgreSQL's driver does not block, so there a task that only reads needs no thread, where it would wait behind a
 * slow search or an import. All others go to `thread`.
 */
export function withReadsInPlace(store: Store, thread: TaskRunner): TaskRunner {
  if (store.engine !== "postgresql") return thread;
  const inTurn = pLimit(READS_AT_ONCE);
  return {
    run(name, input, signal, shared) {
      if (!shared) return thread.run(name, input, signal);
      return inTurn(() => {
        if (signal?.aborted) throw cancelled();
        return runTask(store, name, input as never);
      });
    },
  };
}
