/** Callers may be plain JavaScript, where a misspelt field would otherwise be a lock that never matches. */
import { LONGEST_TIMER_MS } from "@/lib/common/time";
import { parseWebUrl } from "@/lib/common/urls";
import type { LockSubject } from "@/lib/locks/match";
import { TARGET_FIELDS } from "@/lib/resources/lock";
import type { WatcherOptions } from "./types";

const SUBJECT_FIELDS = new Set<string>([...TARGET_FIELDS, "roles"]);

export function checkSubject(subject: LockSubject): void {
  for (const [field, value = []] of Object.entries(subject)) {
    if (!SUBJECT_FIELDS.has(field)) {
      throw new TypeError(`a subject has no field "${field}"; use ${[...SUBJECT_FIELDS].join(", ")}`);
    }
    if (typeof value === "string" || (Array.isArray(value) && value.every((each) => typeof each === "string")))
      continue;
    throw new TypeError(`a subject's ${field} must be a string or a list of strings`);
  }
}

export function checkWatcherOptions({ addr, token, initialMode, staleAfterMs, silentAfterMs }: WatcherOptions): void {
  if (!parseWebUrl(addr)) {
    throw new TypeError("addr must be a URL such as https://gatehouse.example.com");
  }
  if (typeof token !== "string" || token.trim() === "") throw new TypeError("token must be an identity file's content");
  if (![undefined, "strict", "best_effort"].includes(initialMode)) {
    throw new TypeError(`locking mode "${initialMode}" not supported`);
  }
  for (const [name, ms] of Object.entries({ staleAfterMs, silentAfterMs })) {
    if (ms === undefined || (ms >= 0 && ms <= LONGEST_TIMER_MS)) continue;
    throw new RangeError(`${name} must be from 0 to ${LONGEST_TIMER_MS}`);
  }
}
