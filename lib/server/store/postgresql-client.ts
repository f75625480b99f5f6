/** Connections to PostgreSQL that fail with a `StoreOutage` when it is away, and never wait for a dead one. */
import type { Socket } from "node:net";
import pg from "pg";
import { StoreOutage } from "./outage";
import { probeOf, type Patience, type Probe } from "./postgresql-probe";

const PATIENCE: Patience = { silentMs: 3000, silentWriterMs: 30_000 };
const CONNECT_MS = 10_000;
/** One could be the probe's own bad luck, or an answer that was on its way. */
const STRIKES = 2;

const LOCK_TIMEOUT = "55P03";
/** What a former primary answers after a fail-over. A new connection may reach the new one. */
const READ_ONLY = "25006";
/** The classes of lost connections and of shutdowns, and a session that was idle for too long. */
const SESSION_ENDED = /^(08(?!P)|57P|25P03)/;

function unreachable(cause: unknown): StoreOutage {
  return new StoreOutage("the database cannot be reached; try again in a moment", { cause });
}

class WatchedClient extends pg.Client {
  readonly #probe: Probe;
  readonly #silentMs: number;
  #pid?: number;
  #underWay = 0;
  #answered = 0;

  constructor(config: pg.ClientConfig, probe: Probe, silentMs: number) {
    super(config);
    this.#probe = probe;
    this.#silentMs = silentMs;
    // The statement under way, or else the next one, fails. An event that nobody hears would end the process.
    this.on("error", () => this.#socket.destroy());
    this.once("connect", () => this.#watch());
  }

  get #socket(): Socket {
    return this.connection.stream as Socket;
  }

  /** A pooler in between makes up the id that the driver is told. */
  async identify(): Promise<void> {
    this.#pid = (await this.query<{ pid: number }>("SELECT pg_backend_pid() AS pid")).rows[0]!.pid;
  }

  #watch(): void {
    const socket = this.#socket;
    const progress = (): string => `${this.#answered} ${socket.bytesRead}`;
    let struck = { at: "", times: 0 };
    socket.setTimeout(this.#silentMs).on("timeout", async () => {
      // The server has not returned our goodbye.
      if (socket.writableEnded) return void socket.destroy();
      if (this.#underWay === 0) return;
      const at = progress();
      const atWork = await this.#probe(this.#pid);
      struck = { at, times: atWork ? 0 : struck.at === at ? struck.times + 1 : 1 };
      if (struck.times >= STRIKES && progress() === at) socket.destroy(new Error("the connection went silent"));
      else socket.setTimeout(this.#silentMs);
    });
  }

  #explain(error: Error): Error {
    if (!(error instanceof pg.DatabaseError)) return this.#socket.writable ? error : unreachable(error);
    const { code = "" } = error;
    if (code === LOCK_TIMEOUT) {
      return new StoreOutage("another process has been writing to the store for too long", { cause: error });
    }
    if (code !== READ_ONLY && !SESSION_ENDED.test(code)) return error;
    this.#socket.destroy();
    if (code !== READ_ONLY) return unreachable(error);
    return new StoreOutage("the database takes no changes at present, as it is read-only", { cause: error });
  }

  async #run(statement: string | pg.QueryConfig, values?: unknown[]): Promise<pg.QueryResult> {
    this.#underWay++;
    try {
      return await super.query(statement, values);
    } catch (error) {
      throw this.#explain(error as Error);
    } finally {
      this.#underWay--;
      this.#answered++;
    }
  }

  override query = this.#run.bind(this) as pg.Client["query"];
}

/** Waiting for a connection fails as an outage too, and a statement has the client's own account of its failure. */
class WatchedPool extends pg.Pool {
  override connect(): Promise<pg.PoolClient> {
    return super.connect().catch((cause: unknown) => Promise.reject(unreachable(cause)));
  }

  override query = (async (statement: pg.QueryConfig) => {
    const client = await this.connect();
    return client.query(statement).finally(() => client.release());
  }) as pg.Pool["query"];
}

export interface Connector {
  /** A connection of the caller's own. */
  connect(): Promise<pg.Client>;
  pool(size?: number): pg.Pool;
}

export function connectorTo(given: pg.ClientConfig, patience = PATIENCE): Connector {
  const config = { connectionTimeoutMillis: CONNECT_MS, application_name: "gatehouse", ...given };
  const probe = probeOf(config, patience);
  class Client extends WatchedClient {
    constructor() {
      super(config, probe, patience.silentMs);
    }
  }
  return {
    async connect() {
      const client = new Client();
      await client.connect().catch((cause: unknown) => Promise.reject(unreachable(cause)));
      await client.identify();
      return client;
    },
    pool(max) {
      const pool = new WatchedPool({
        ...config,
        ...(max && { max }),
        Client,
        onConnect: (client) => (client as Client).identify(),
      });
      // The pool has dropped the idle connection that failed.
      return pool.on("error", () => {});
    },
  };
}
