/** Something that a recording lacks, in a sentence for whoever watches it. */
export interface Damage {
  code: "truncated" | "corrupt" | "oversized" | "encrypted" | "gap" | "unsupported" | "no-end";
  message: string;
}

export type ReportDamage = (damage: Damage) => void;

/** Whether some bytes could not be read, as opposed to events that were never in the file. */
export function isUnreadable({ code }: Damage): boolean {
  return code !== "gap" && code !== "unsupported" && code !== "no-end";
}

/** Ends the reading of a part or a file. Whatever came before it stands. */
export class DamageError extends Error implements Damage {
  override readonly name = "DamageError";

  constructor(
    readonly code: Damage["code"],
    message: string,
  ) {
    super(message);
  }
}

/** The file is no recording at all, so nothing of it can be kept. */
export class NotARecordingError extends Error {
  override readonly name = "NotARecordingError";
}

const MAX_LISTED = 20;

/** Collects reports, and stays small however many there are. */
export class DamageLog {
  readonly #listed: Damage[] = [];
  #unlisted: { count: number; worst: Damage } | undefined;

  readonly report: ReportDamage = (damage) => {
    if (this.#listed.some(({ message }) => message === damage.message)) return;
    if (this.#listed.length < MAX_LISTED) return void this.#listed.push({ code: damage.code, message: damage.message });
    const { count = 0, worst = damage } = this.#unlisted ?? {};
    this.#unlisted = { count: count + 1, worst: isUnreadable(damage) ? damage : worst };
  };

  get all(): Damage[] {
    if (!this.#unlisted) return [...this.#listed];
    const { count, worst } = this.#unlisted;
    return [...this.#listed, { code: worst.code, message: `Further faults, not listed here: ${count}.` }];
  }
}
