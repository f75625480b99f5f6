import type { Identity } from "@/lib/oidc/identity";
import type { Problem } from "@/lib/oidc/problem";
import { STAGE_NAMES, type LoginReport, type Stage, type StageName } from "@/lib/oidc/stages";

/** Ends the stage that it is thrown in. Its words are fit to show, and never hold a secret, a code or a token. */
export class Refusal extends Error {
  override readonly name = "Refusal";
  readonly problem: Problem;

  constructor(cause: string, fix: string) {
    super(cause);
    this.problem = { cause, fix };
  }
}

/** Keeps what each stage of a login came to. A sign-in and a test run the same stages, and differ in what follows. */
export class Trail {
  readonly #stages: Map<StageName, Stage>;
  readonly #notes: Set<string>;
  identity?: Identity;

  constructor(earlier?: LoginReport) {
    this.#stages = new Map(earlier?.stages.map((stage) => [stage.name, stage]));
    this.#notes = new Set(earlier?.notes);
  }

  /** `describe` says what passed. */
  async run<T>(name: StageName, work: () => T | Promise<T>, describe: (result: T) => string): Promise<T> {
    try {
      const result = await work();
      this.record(name, undefined, describe(result));
      return result;
    } catch (error) {
      if (error instanceof Refusal) this.record(name, error.problem);
      throw error;
    }
  }

  record(name: StageName, problem: Problem | undefined, detail = ""): void {
    this.#stages.set(name, problem ? { name, status: "failed", ...problem } : { name, status: "passed", detail });
  }

  skip(name: StageName, detail: string): void {
    this.#stages.set(name, { name, status: "skipped", detail });
  }

  note(text: string): void {
    this.#notes.add(text);
  }

  /** It has passed only if every stage was reached. */
  get report(): LoginReport {
    const stages = STAGE_NAMES.flatMap((name) => this.#stages.get(name) ?? []);
    const failed = stages.some(({ status }) => status === "failed");
    const state = failed ? "failed" : stages.length === STAGE_NAMES.length ? "passed" : "waiting";
    return { state, stages, notes: [...this.#notes], identity: this.identity };
  }
}

/** For `catch`: the trail has the refusal already. Anything else is a fault, and goes on up. */
export function ignoreRefusal(error: unknown): undefined {
  if (!(error instanceof Refusal)) throw error;
}
