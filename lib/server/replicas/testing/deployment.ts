import { randomBytes } from "node:crypto";
import { onTestFailed, onTestFinished, type TestContext } from "vitest";
import { startServer } from "@/e2e/support/server";
import { standInCluster } from "@/lib/server/cluster/testing/stand-in";
import { startS3 } from "@/lib/server/recordings/storage/testing/s3-server";
import { startPostgresql } from "@/lib/server/store/testing/postgresql-server";
import { temporaryFolder } from "@/lib/testing/temporary-folder";
import { startBalancer } from "./balancer";

/** A database, a bucket, a cluster and a load balancer, and the way to start the built `gatehouse serve` on them. */
export async function startDeployment(context: TestContext) {
  const database = await startPostgresql(context);
  const [bucket, balancer] = [await startS3(), await startBalancer()];
  const cluster = standInCluster(temporaryFolder(), []);
  const shared = {
    DATABASE_URL: database.url,
    GATEHOUSE_SECRET_KEY: randomBytes(32).toString("hex"),
    GATEHOUSE_SESSIONS_URI: bucket.uri("sessions/console"),
    GATEHOUSE_PUBLIC_URL: balancer.url,
    GATEHOUSE_TCTL: cluster.program,
    GATEHOUSE_TCTL_TIMEOUT: "5m",
    GATEHOUSE_PULL_INTERVAL: "1h",
    GATEHOUSE_SUMMARY_TIMEOUT: "5m",
  };

  /** Each has a data directory of its own. */
  async function startReplica(changes: Record<string, string | undefined> = {}) {
    const replica = await startServer([], { ...shared, ...changes });
    onTestFinished(replica.stop);
    onTestFailed(() => console.error(replica.output().replace(/^.*"status":2\d\d.*\n/gm, "")));
    balancer.targets.add(replica.url);
    return replica;
  }
  return { database, balancer, cluster, startReplica };
}
