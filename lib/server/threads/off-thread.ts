import { toJson } from "@/lib/resources/json";
import { perStore } from "@/lib/server/store/per-store";
import type { Store } from "@/lib/server/store/store";
import { SharedRuns } from "./shared-runs";
import { runTask, type TaskInput, type TaskName, type TaskResult } from "./tasks";

export interface TaskRunner {
  /** `shared` says that the task only reads, for a runner that passes such tasks on, or runs them elsewhere. */
  run(name: TaskName, input: unknown, signal?: AbortSignal, shared?: boolean): Promise<unknown>;
}

/** On the store itself, as Next's bundles each have their own copy of this module. */
const RUNNER = Symbol.for("gatehouse.taskRunner");

export function attachRunner(store: Store, runner: TaskRunner): void {
  Object.assign(store, { [RUNNER]: runner });
}

interface Options {
  /** The task is known to be quick, and not worth starting a thread for. */
  light?: boolean;
  /** Drops the task if it has not begun. */
  signal?: AbortSignal;
  /** The task only reads, so callers with the same input can share a run. They must not change its result. */
  shared?: boolean;
}

const sharedRuns = perStore("sharedRuns", () => new SharedRuns());

/** Runs a task on the store's thread, where `serve` has attached one, and otherwise here. */
export function offThread<Name extends TaskName>(
  store: Store,
  name: Name,
  input: TaskInput<Name>,
  { light, signal, shared }: Options = {},
): Promise<TaskResult<Name>> {
  const runner = (store as { [RUNNER]?: TaskRunner })[RUNNER];
  if (!runner || light) return runTask(store, name, input);
  const run = (signal?: AbortSignal): Promise<TaskResult<Name>> =>
    runner.run(name, input, signal, shared) as Promise<TaskResult<Name>>;
  return shared ? sharedRuns(store).run(toJson([name, input]), run, signal) : run(signal);
}
