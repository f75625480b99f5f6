import type { TerminalSize } from "@/lib/recording/event";
import { before, type Emulator, type Parameters } from "./emulator";

export interface ScreenLine {
  /** A moment at which the whole line was on screen. */
  ms: number;
  text: string;
  /** What was typed, if the line is a shell's prompt. */
  command?: string;
}

const MOVES = [
  "cursorPosition",
  "hVPosition",
  "linePosAbsolute",
  "cursorUp",
  "cursorDown",
  "cursorNextLine",
  "cursorPrecedingLine",
] as const;
const SHIFTS = ["scrollUp", "scrollDown", "insertLines", "deleteLines"] as const;
const ALTERNATE_SCREEN_MODES = [47, 1047, 1049];
/** Output this long after the last shows that the screen stood still, or that a shell was waiting. */
const PAUSE_MS = 15;
const MAX_LINE_CHARACTERS = 2 ** 18;
const PROMPT_END = /[$#%>❯»] $/;
const PROMPTED = /^.{0,200}?[$#%>❯»](?: +|$)(.*)$/;

/**
 * Reads the text off a terminal as it runs. A line counts as it stood when the cursor left it, so corrections are
 * applied and wrapped rows joined. Programs that draw anywhere on the screen are read whenever they pause, and before
 * anything is wiped; lines that have stayed on screen are not repeated.
 */
export class ScreenReader {
  #nowMs = 0;
  #printedMs = 0;
  /** Lines already given out that may still be on screen, oldest first. */
  #known: string[] = [];
  #knownOnNormalScreen: string[] = [];
  #unswept = false;
  #printedSinceSweep = false;
  #drawing = false;
  /** The start of a line that is longer than the whole screen. */
  #scrolledOff = "";
  #atPrompt = false;
  #shellMarksPrompts = false;

  constructor(
    private readonly emulator: Emulator,
    private readonly emit: (line: ScreenLine) => void,
  ) {
    const { _inputHandler: input, _bufferService: buffers } = emulator.core;
    before(input, "print", () => this.#printing());
    before(input, "lineFeed", () => this.#endLine());
    before(input, "nextLine", () => this.#endLine());
    before(buffers, "scroll", (_, isWrapped) => this.#scrolling(isWrapped === true));
    for (const move of MOVES) before(input, move, () => (this.#unswept = this.#drawing = true));
    for (const shift of SHIFTS) before(input, shift, () => this.#sweep());
    before(input, "reverseIndex", () => this.#sweep());
    before(input, "fullReset", () => this.#wipe());
    // Shells erase from the cursor down while a command is still being typed.
    before(input, "eraseInDisplay", ({ params }) => {
      const { x, y } = emulator.screen;
      if (params[0] === 2 || (params[0] === 0 && x === 0 && y === 0)) this.#wipe();
      else this.#sweep();
    });
    before(input, "setModePrivate", (parameters) => this.#switching(parameters, true));
    before(input, "resetModePrivate", (parameters) => this.#switching(parameters, false));
  }

  write(ms: number, output: string): void {
    if (ms - this.#nowMs >= PAUSE_MS) this.#paused();
    this.#nowMs = ms;
    this.emulator.apply(output);
  }

  /** A resize may cut text off, and what is left of a line that was read is not a new line. */
  resize(size: TerminalSize): void {
    this.#sweep();
    this.emulator.apply(size);
    const { y } = this.emulator.screen;
    for (const { first, last, text } of this.emulator.lines()) if (y < first || y > last) this.#known.push(text);
    this.#known = this.#known.slice(-4 * size.rows);
  }

  end(): void {
    this.#sweep(true);
  }

  #printing(): void {
    this.#printedMs = this.#nowMs;
    this.#printedSinceSweep = true;
    // Shells with line editing turn bracketed paste on for just as long as they show their prompt.
    if (this.emulator.core.coreService.decPrivateModes.bracketedPasteMode && !this.emulator.onAlternateScreen) {
      this.#atPrompt = this.#shellMarksPrompts = true;
    }
  }

  #paused(): void {
    if (this.#unswept) this.#sweep();
    if (this.#atPrompt || this.emulator.onAlternateScreen) return;
    const { x, y } = this.emulator.screen;
    this.#atPrompt = x > 1 && PROMPT_END.test(this.emulator.textOfRows(y, y));
  }

  #endLine(): void {
    const [first, last] = this.emulator.lineAround(this.emulator.screen.y);
    const text = (this.#scrolledOff + this.emulator.textOfRows(first, last)).trimEnd();
    this.#scrolledOff = "";
    if (this.#unswept) this.#sweep();
    const prompted = this.#atPrompt && !this.emulator.onAlternateScreen;
    if (prompted) this.#drawing = false;
    this.#atPrompt = false;
    const redrawn = (this.#drawing || this.emulator.onAlternateScreen) && (text === "" || this.#known.includes(text));
    if (redrawn) return;
    const command = prompted ? (PROMPTED.exec(text)?.[1] ?? (this.#shellMarksPrompts ? text : "")) : "";
    this.emit(command ? { ms: this.#printedMs, text, command } : { ms: this.#printedMs, text });
    if (this.#known.push(text) > 4 * this.emulator.terminal.rows)
      this.#known.splice(0, 2 * this.emulator.terminal.rows);
  }

  #scrolling(byWrapping: boolean): void {
    if (!byWrapping) return;
    if (this.#unswept) this.#sweep();
    const { scrollTop, y } = this.emulator.screen;
    if (this.emulator.lineAround(y)[0] > scrollTop) return;
    this.#scrolledOff += this.emulator.textOfRows(scrollTop, scrollTop);
    if (this.#scrolledOff.length < MAX_LINE_CHARACTERS) return;
    this.emit({ ms: this.#printedMs, text: this.#scrolledOff });
    this.#scrolledOff = "";
  }

  #switching({ params }: Parameters, toAlternate: boolean): void {
    if (!ALTERNATE_SCREEN_MODES.includes(params[0]!) || toAlternate === this.emulator.onAlternateScreen) return;
    this.#sweep(!toAlternate);
    [this.#known, this.#knownOnNormalScreen] = toAlternate ? [[], this.#known] : [this.#knownOnNormalScreen, []];
    this.#atPrompt = this.#drawing = false;
  }

  #wipe(): void {
    this.#sweep(true);
    // A full-screen program clears only to draw much the same again.
    if (!this.emulator.onAlternateScreen) this.#known = [];
    this.#drawing = false;
  }

  #sweep(withCursorLine = false): void {
    this.#unswept = false;
    if (!this.#printedSinceSweep) return;
    this.#printedSinceSweep = false;
    const known = new Set(this.#known);
    const { y } = this.emulator.screen;
    this.#known = [];
    for (const { first, last, text } of this.emulator.lines()) {
      const hasCursor = first <= y && y <= last;
      // The rest of a line whose start has scrolled off was given out with that start.
      const isRest = first === 0 && this.emulator.screen.lines.get(0).isWrapped && !hasCursor;
      if (text === "" || isRest) continue;
      if (!known.has(text) && hasCursor && !withCursorLine) {
        this.#printedSinceSweep = true;
        continue;
      }
      this.#known.push(text);
      if (known.has(text)) continue;
      this.emit({ ms: this.#printedMs, text: hasCursor ? this.#scrolledOff + text : text });
      if (hasCursor) this.#scrolledOff = "";
    }
  }
}
