import { benchSid } from "./recordings";

/** One kind of request. Each `#` becomes another number of three digits each time, so that requests differ. */
export interface Visit {
  path: string;
  /** JSON to post. */
  body?: string;
  /** An administrator, unless this says otherwise. A participant's roles show only their own sessions. */
  sender?: "participant" | "stranger";
}

const SID = benchSid(0).replace(/000$/, "#");

/** Leaves out no event, but makes each search one whose answer is not remembered. */
const AFRESH = "to=2099-01-01T00:00:00.#Z";

/** Pages, each as a whole document: that is more work than following a link, which renders no HTML. */
export const PAGES: Visit[] = [
  ...[
    "/",
    "/import",
    "/cluster",
    "/resources/role",
    "/resources/role/role-#",
    "/resources/role/role-#/edit",
    "/resources/role/role-#/history",
    "/roles/new",
    "/resources/user",
    "/resources/user/user#",
    "/resources/node",
    "/resources/node?open=node-0",
    "/resources/node?page=200&sort=-updatedAt",
    "/resources/node?q=env%3Dprod",
    "/resources/node?q=node-#",
    "/resources/node/node-#",
    "/resources/node/node-#/edit",
    "/resources/app",
    "/access",
    "/compare",
    "/compare?first=role-#&second=role-1",
    "/lint",
    "/policies",
    "/policies/new",
    "/resources/role_policy/new-policy/edit",
    "/locks",
    "/locks?q=user-#",
    "/locks?on=user%3Auser-#",
    "/locks/new",
    "/audit",
    "/audit?open=#",
    "/audit?type=exec&user=user#%40example.com",
    "/audit?q=web-1#.prod",
    "/audit?q=user",
    `/audit?q=user&${AFRESH}`,
    "/audit?q=user9+journalctl",
    `/audit?q=web-12&${AFRESH}`,
    "/audit?type=session.start&outcome=failure",
    `/audit?q=ubuntu+deploy&${AFRESH}`,
    "/recordings",
    "/recordings?q=shred+-u",
    "/recordings?q=systemctl+status",
    "/recordings?q=req%3Da#",
    "/recordings?q=ls",
    `/recordings/${SID}`,
    "/recordings/live",
    "/recordings/settings",
    "/accounts",
    "/accounts/bench",
    "/sso",
    "/sso/new",
    "/sso/connectors/company",
    "/login-rules",
    "/login-rules/new",
    "/login-rules/edit/groups",
    "/summaries",
    "/summaries/policy",
    "/forwarders",
    "/tokens",
    "/profile",
    "/settings/locking",
  ].map((path) => ({ path })),
  { path: "/recordings", sender: "participant" },
  { path: "/recordings?q=shred+-u", sender: "participant" },
  { path: "/recordings?q=systemctl+status", sender: "participant" },
  { path: "/sign-in", sender: "stranger" },
];

/** What pages fetch once they are shown. */
export const DATA: Visit[] = [
  ...[
    "/locked/standing",
    "/access/directory",
    "/workbench/proofs",
    "/workbench/lint",
    "/workbench/compare",
    "/audit/facets",
    "/recordings/facets",
    "/locks/known?field=user",
    "/locks/known?field=login",
    "/locks/known?field=server_id",
    "/api/v1/events/histogram",
    `/api/v1/events/histogram?${AFRESH}`,
    "/api/v1/events/histogram?user=user#%40example.com",
    "/api/v1/events/histogram?q=web-1#.prod",
    "/api/v1/events/histogram?q=user",
    `/api/v1/events/histogram?q=user&${AFRESH}`,
    `/api/v1/sessions/search?sid=${SID}&q=line`,
    `/recordings/${SID}/thumbnail`,
    `/recordings/${SID}/segments/0`,
  ].map((path) => ({ path })),
  { path: "/locks/preview", body: JSON.stringify({ targets: [{ user: "user#" }] }) },
  { path: "/locks/preview", body: JSON.stringify({ targets: [{ role: "role-#" }] }) },
];

export function labelOf({ path, body, sender }: Visit): string {
  const target = body && /"(\w+)":"/.exec(body)?.[1];
  return [
    decodeURIComponent(path.replace(SID, "SID").replace(new RegExp(`[?&]${AFRESH}`), ", afresh")),
    target && `of a ${target}`,
    sender && `as a ${sender}`,
  ]
    .filter(Boolean)
    .join(" ");
}
