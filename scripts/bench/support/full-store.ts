import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { starterText } from "@/components/policies/starters";
import { runGatehouse } from "@/e2e/support/server";
import { tagCommonPrefixes } from "@/lib/server/audit/tagging";
import { openStore } from "@/lib/server/store/open";
import { writeAuditLog } from "./audit-log";
import { makeFleet } from "./fleet";
import { locksJson } from "./locks";
import { elapsedMs, report } from "./measure";
import { writeShortSessions } from "./recordings";

const SIGN_ON = `kind: oidc
version: v3
metadata: {name: company}
spec:
  issuer_url: https://localhost
  client_id: bench
  client_secret: unused
  redirect_url: https://localhost/v1/webapi/oidc/callback
  claims_to_roles: [{claim: groups, value: staff, roles: [role-1]}]
---
kind: login_rule
version: v1
metadata: {name: groups}
spec: {priority: 0, traits_map: {groups: [external.groups]}}
`;

/** Each writes its input into a folder, and gives the commands that import it. */
const PARTS: Record<string, (folder: string) => Promise<string[][]>> = {
  async resources(folder) {
    const { roles, users, nodes } = makeFleet();
    const [locks, policy] = [join(folder, "locks.json"), join(folder, "policy.yaml")];
    writeFileSync(locks, locksJson(0, 10_000));
    writeFileSync(policy, starterText("never"));
    return [roles, users, nodes, locks, policy].map((file) => ["create", "-f", file]);
  },
  async connector(folder) {
    writeFileSync(join(folder, "sign-on.yaml"), SIGN_ON);
    return [["create", "-f", join(folder, "sign-on.yaml")]];
  },
  async events(folder) {
    writeAuditLog(join(folder, "audit.log"), 1_000_000);
    return [["audit", "import", join(folder, "audit.log")]];
  },
  async recordings(folder) {
    await writeShortSessions(folder, 10_000);
    return [["recordings", "import", folder]];
  },
};

/** Fills the store of `dataDir`, or of `DATABASE_URL`, to the benchmarks' sizes. What an earlier run filled is kept. */
export async function fillStore(dataDir: string): Promise<void> {
  mkdirSync(dataDir, { recursive: true });
  for (const [name, prepare] of Object.entries(PARTS)) {
    const mark = join(dataDir, `filled-${name}`);
    if (existsSync(mark)) continue;
    const folder = mkdtempSync(join(tmpdir(), "gatehouse-bench-"));
    try {
      const fillMs = await elapsedMs(async () => {
        for (const args of await prepare(folder)) await runGatehouse(args, { GATEHOUSE_DATA_DIR: dataDir });
      });
      report(`make and import the ${name}`, fillMs / 1000, "s");
    } finally {
      rmSync(folder, { recursive: true });
    }
    writeFileSync(mark, "");
  }
  // A server would do this in its first minutes.
  const store = await openStore({ dataDir, databaseUrl: process.env.DATABASE_URL });
  await tagCommonPrefixes(store).finally(() => store.close());
}
