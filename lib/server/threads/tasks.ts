import { choosePrefixes } from "@/lib/server/audit/common-prefixes";
import { countMatches } from "@/lib/server/audit/count";
import { findPage } from "@/lib/server/audit/find";
import { storeFedRecords, storeRecords } from "@/lib/server/audit/store-records";
import { tagNextEvents } from "@/lib/server/audit/tag-events";
import { pull } from "@/lib/server/cluster/pull";
import { stoppable } from "@/lib/server/cluster/pull-thread";
import { assembleCollected } from "@/lib/server/feeds/assemble";
import { takeRecording } from "@/lib/server/feeds/take-recording";
import { countRecordingsByState } from "@/lib/server/metrics/count-recordings";
import { buildIndex } from "@/lib/server/recordings/build-index";
import { removeOldestEvents } from "@/lib/server/retention/events";
import { compactIndex } from "@/lib/server/store/audit-prefixes";
import { findBlocks } from "@/lib/server/store/recording-search";
import { importFiles, previewFiles } from "@/lib/server/resources/upload-tasks";
import { assembleUpload } from "@/lib/server/recordings/uploads/assemble";
import { renderTranscript } from "@/lib/server/summaries/transcript";
import type { Store } from "@/lib/server/store/store";

/**
 * What the store's thread can do. Inputs and results are copied between threads, so they are plain data. A task checks
 * no permissions: the service that starts it has.
 */
export const TASKS = {
  assembleCollected,
  pull: stoppable(pull),
  takeRecording,
  assembleUpload,
  countMatches,
  findPage,
  choosePrefixes,
  tagNextEvents,
  compactIndex,
  storeRecords,
  storeFedRecords,
  removeOldestEvents,
  countRecordingsByState,
  buildIndex,
  findBlocks,
  renderTranscript,
  previewFiles,
  importFiles,
} satisfies Record<string, (store: Store, input: never) => Promise<unknown>>;

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[1];
export type TaskResult<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

export function runTask<Name extends TaskName>(
  store: Store,
  name: Name,
  input: TaskInput<Name>,
): Promise<TaskResult<Name>> {
  return (TASKS[name] as (store: Store, input: unknown) => Promise<TaskResult<Name>>)(store, input);
}
