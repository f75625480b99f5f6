import type { Prisma } from "./generated/sqlite/client";

export type * as Row from "./generated/sqlite/client";

export type Engine = "sqlite" | "postgresql";

/** Prisma's models and raw queries. The two engines' clients have the same shape. */
export type Database = Prisma.TransactionClient;

/** Something to read from: the store, or a transaction with its own changes in view. */
export interface Reader {
  readonly engine: Engine;
  readonly db: Database;
}

export interface Transaction extends Reader {
  readonly dataDir: string;
  /** Calls `callback` once the changes are durable, and never if they are rolled back. */
  afterCommit(callback: () => void): void;
  /** Calls the topic's listeners after the commit, in every process on the store. A topic is a word, such as a kind. */
  signal(topic: string): Promise<void>;
  /** For bulk statements. Prisma's `$executeRawUnsafe` copies each parameter several times on its way to the driver. */
  execute(sql: string, parameters: string[]): Promise<unknown>;
}

/** `db` is for reading only. Every change goes through `write`. */
export interface Store extends Reader {
  readonly dataDir: string;
  /** For another thread to open the same store. It may hold a password. */
  location(): { dataDir: string; databaseUrl?: string };
  /**
   * Runs `work` in a transaction, which is rolled back if it throws. Writers take turns, across all processes on the
   * store: what `work` reads stays true until it ends, and ids rise in the order of commits. So keep it short, and do
   * slow things, such as parsing, hashing and network calls, before it.
   */
  write<T>(work: (tx: Transaction) => Promise<T>): Promise<T>;
  /** A signal is a hint to look: it may come twice, or get lost. So poll as well. Returns the way to stop. */
  listen(topic: string, listener: () => void): () => void;
  /** Aborts when `close` is called. */
  readonly closing: AbortSignal;
  close(): Promise<void>;
}

/** Without a topic, signals may have been missed. */
export type Receiver = (topic?: string) => void;

/** Takes signals to the other processes on the store. */
export interface Carrier {
  /** In the transaction, for a carrier that holds the signal back until the commit. */
  beforeCommit?(db: Database, topic: string): Promise<unknown>;
  afterCommit?(topic: string): void;
  /** Starts to receive, and returns the way to stop. */
  open(receive: Receiver): () => void | Promise<void>;
}

/** What differs between the engines. */
export interface Connection extends Reader {
  readonly carrier: Carrier;
  /** Runs `work` in a transaction that holds the store's one write lock. */
  exclusively<T>(work: (db: Database) => Promise<T>): Promise<T>;
  /** Runs a statement in the transaction of `db`. */
  execute(db: Database, sql: string, parameters: string[]): Promise<unknown>;
  close(): Promise<void>;
}

/** How long a writer waits for its turn, and how long it may then take. */
export const WRITE_LIMITS = { maxWait: 60_000, timeout: 600_000 };

/** With any other format of errors, Prisma takes a stack trace for every query, in case it fails. */
export const CLIENT_OPTIONS = { transactionOptions: WRITE_LIMITS, errorFormat: "minimal" } as const;
