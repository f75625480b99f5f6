/** Made-up but lifelike activity, for the sample data and the benchmark. The same arguments give the same events. */
import { type AuditEvent, SAMPLE_CLUSTER } from "@/lib/audit/event";
import { HOUR_MS } from "@/lib/common/time";

export interface SampleHost {
  id: string;
  hostname: string;
  addr: string;
  labels: Record<string, string>;
}

export interface SampleCast {
  users: readonly string[];
  roles: readonly string[];
  hosts: readonly SampleHost[];
}

const COMMANDS = [
  "systemctl restart checkout",
  "tail -n 200 /var/log/nginx/error.log",
  "df -h /var/lib/postgresql",
  "journalctl -u api --since today",
  "cat /srv/shop/RELEASE",
  "docker compose ps",
];
const QUERIES = [
  "SELECT status, count(*) FROM orders GROUP BY status",
  "SELECT * FROM refunds WHERE order_id = $1",
  "UPDATE carts SET expires_at = now() WHERE id = $1",
  "EXPLAIN ANALYZE SELECT * FROM products WHERE sku = $1",
];

class Dice {
  constructor(private state: number) {}

  /** In [0, 1). */
  next(): number {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return this.state / 2 ** 32;
  }

  below(limit: number): number {
    return Math.floor(this.next() * limit);
  }

  /** Earlier items come up more often, as some people and hosts are busier than others. */
  pick<T>(items: readonly T[]): T {
    return items[Math.floor(this.next() ** 2 * items.length)]!;
  }

  uuid(): string {
    const hex = (digits: number): string => (16 ** digits + this.below(16 ** digits)).toString(16).slice(1);
    return `${hex(4)}${hex(4)}-${hex(4)}-4${hex(3)}-8${hex(3)}-${hex(6)}${hex(6)}`;
  }
}

/** An event's name, its code, its own fields and how many seconds into the episode it happens. */
type Step = [event: string, code: string, fields: object, afterSeconds?: number];

/** The events of one thing that someone does. */
function episode(dice: Dice, cast: SampleCast): Step[] {
  const user = dice.pick(cast.users);
  const host = dice.pick(cast.hosts);
  const client = {
    user,
    "addr.remote": `198.51.100.${(cast.users.indexOf(user) % 250) + 2}:${32768 + dice.below(28000)}`,
  };
  const server = { namespace: "default", server_id: host.id, server_hostname: host.hostname };
  const ssh = { ...client, ...server, login: dice.pick(["ubuntu", "deploy", "root"]), "addr.local": host.addr };
  const sid = dice.uuid();
  const roll = dice.below(100);

  if (roll < 22) {
    const session = { ...ssh, sid, server_labels: host.labels };
    const seconds = 20 + dice.below(900);
    return [
      ["session.start", "T2000I", { ...session, size: "120:32", session_recording: "node" }],
      ["session.data", "T2006I", { ...ssh, sid, tx: dice.below(90_000), rx: dice.below(90_000) }, seconds],
      ["session.end", "T2004I", { ...session, interactive: true, participants: [user] }, seconds],
    ];
  }
  if (roll < 46) return [["exec", "T3002I", { ...ssh, sid: "", command: dice.pick(COMMANDS), exitCode: "0" }]];
  if (roll < 49) {
    return [
      ["exec", "T3002E", { ...ssh, sid: "", command: dice.pick(COMMANDS), exitCode: "1", exitError: "exit status 1" }],
    ];
  }
  if (roll < 66) return [["user.login", "T1000I", { ...client, success: true, method: "local" }]];
  if (roll < 70) {
    const failure = { ...client, success: false, method: "local", error: "invalid username or password" };
    return Array.from({ length: 1 + dice.below(3) }, (_, attempt) => ["user.login", "T1000W", failure, attempt * 9]);
  }
  if (roll < 73) {
    const error = `ssh: principal "root" not in the set of valid principals for given certificate`;
    return [["auth", "T3007W", { ...ssh, login: "root", success: false, error }]];
  }
  if (roll < 83) {
    const db = {
      user,
      sid,
      db_service: "orders",
      db_protocol: "postgres",
      db_name: "shop",
      db_user: "app",
      success: true,
    };
    return [
      ["db.session.start", "TDB00I", db],
      ["db.session.query", "TDB02I", { ...db, db_query: dice.pick(QUERIES) }, 12],
      ["db.session.end", "TDB01I", db, 95],
    ];
  }
  if (roll < 89) {
    const request = { verb: "GET", request_path: "/api/v1/namespaces/shop/pods", response_code: 200 };
    return [["kube.request", "T3009I", { ...client, ...request, kubernetes_cluster: "prod-us-east-1" }]];
  }
  if (roll < 94) return [["app.session.start", "T2007I", { ...client, sid, app_name: "grafana" }]];
  if (roll < 98) return [["scp", "T3004I", { ...ssh, sid, action: "download", path: "/srv/shop/logs/access.log" }]];
  if (roll < 99) return [["access_request.create", "T5000I", { user, id: sid, roles: ["on-call"], state: "PENDING" }]];
  return [["role.updated", "T9002I", { user: cast.users[0], name: dice.pick(cast.roles) }]];
}

/** From 0.1 in the small hours to 1 in the afternoon. */
function busyness(ms: number): number {
  return 0.55 - 0.45 * Math.cos(((ms / HOUR_MS - 2) / 24) * 2 * Math.PI);
}

/** Endless, at about `perHour` events an hour from `startMs` on, in order of arrival rather than strictly of time. */
export function* sampleEvents(
  cast: SampleCast,
  startMs: number,
  perHour: number,
): Generator<AuditEvent & { time: string }> {
  const dice = new Dice(1);
  for (let now = startMs; ; now += (dice.next() * 1.85 * HOUR_MS) / perHour) {
    if (dice.next() > busyness(now)) continue;
    for (const [event, code, fields, afterSeconds = 0] of episode(dice, cast)) {
      const time = new Date(now + afterSeconds * 1000).toISOString();
      yield { ei: 0, event, uid: dice.uuid(), code, time, cluster_name: SAMPLE_CLUSTER, ...fields };
    }
  }
}
