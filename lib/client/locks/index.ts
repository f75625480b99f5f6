/** `gatehouse/locks`: enforce a console's locks in another program. */
export type { LockSubject } from "@/lib/locks/match";
export { inForceMessage } from "@/lib/locks/message";
export type { LockingMode } from "@/lib/resources/auth-preference";
export type { Lock, LockTarget } from "@/lib/resources/lock";
export type { LockChange, Refusal, Verdict, WatcherOptions, WatcherStatus } from "./types";
export { watchLocks, type LockWatcher } from "./watcher";
