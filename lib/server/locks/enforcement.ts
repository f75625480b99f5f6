import type { Lock } from "@/lib/resources/lock";

/** One place that could enforce a lock, and whether it does. */
export interface Site {
  name: string;
  state: "enforced" | "not-enforced";
  detail: string;
}

export interface Enforcement {
  /** For a table's cell. */
  summary: string;
  sites: Site[];
  /** Whether it falls to the admin to put the lock on the cluster. */
  manual: boolean;
}

/** Where a lock that is in force takes effect. */
export function enforcementOf({ spec: { target } }: Pick<Lock, "spec">): Enforcement {
  const inConsole = Boolean(target.user || target.role);
  const sites: Site[] = [
    inConsole
      ? { name: "Gatehouse", state: "enforced", detail: "Sign-in, requests, tokens, open pages, streams and uploads." }
      : { name: "Gatehouse", state: "not-enforced", detail: "The console itself knows people by user and role alone." },
    { name: "Watchers", state: "enforced", detail: "Programs that follow or check Gatehouse’s locks." },
    { name: "Teleport cluster", state: "not-enforced", detail: "No cluster is linked." },
  ];
  return { summary: inConsole ? "Gatehouse and watchers only" : "Watchers only", sites, manual: true };
}
