/**
 * xterm.js as the server and the browser both drive it, so that they arrive at the same screen. Its public interface
 * can neither write synchronously nor save a screen exactly. This file names all the internals that are used for
 * that; the version is pinned, and the snapshot tests fail if they change.
 */
import { Unicode11Addon } from "@xterm/addon-unicode11";
import type { Terminal } from "@xterm/headless";
import type { TerminalSize } from "@/lib/recording/event";

export type Charset = Record<string, string | undefined>;

export interface ExtendedAttributes {
  _ext: number;
  clone(): ExtendedAttributes;
}

export interface Attributes {
  fg: number;
  bg: number;
  extended: ExtendedAttributes;
}

export interface Row {
  length: number;
  isWrapped: boolean;
  /** Three words to a cell: content, foreground and background. */
  _data: Uint32Array;
  _combined: Record<number, string | undefined>;
  _extendedAttrs: Record<number, ExtendedAttributes | undefined>;
  resize(length: number, fill: unknown): void;
  translateToString(trimRight: boolean): string;
}

export interface Screen {
  lines: { length: number; maxLength: number; get(index: number): Row };
  x: number;
  y: number;
  scrollTop: number;
  scrollBottom: number;
  savedX: number;
  savedY: number;
  savedCurAttrData: Attributes;
  savedCharset: Charset | undefined;
  tabs: Record<number, boolean | undefined>;
  getNullCell(): unknown;
}

export interface Parameters {
  params: Int32Array;
}

const REPEATING = [
  "scrollUp",
  "scrollDown",
  "insertLines",
  "deleteLines",
  "cursorForwardTab",
  "cursorBackwardTab",
  "repeatPrecedingCharacter",
] as const;
type Control =
  | (typeof REPEATING)[number]
  | "eraseInDisplay"
  | "setModePrivate"
  | "resetModePrivate"
  | "cursorPosition"
  | "hVPosition"
  | "linePosAbsolute"
  | "cursorUp"
  | "cursorDown"
  | "cursorNextLine"
  | "cursorPrecedingLine";

export interface InputHandler extends Record<Control, (parameters: Parameters) => boolean> {
  _curAttrData: Attributes;
  _parser: { currentState: number; precedingJoinState: number; reset(): void };
  parse(text: string): void;
  print(...args: unknown[]): void;
  lineFeed(): boolean;
  nextLine(): boolean;
  reverseIndex(): boolean;
  fullReset(): boolean;
}

export interface Core {
  _inputHandler: InputHandler;
  _bufferService: {
    buffers: { normal: Screen; alt: Screen; active: Screen; activateAltBuffer(): void };
    scroll(attributes: unknown, isWrapped?: boolean): void;
  };
  _charsetService: { charset: Charset | undefined; glevel: number; _charsets: (Charset | undefined)[] };
  coreService: {
    isCursorHidden: boolean;
    isCursorInitialized: boolean;
    modes: object;
    decPrivateModes: { bracketedPasteMode: boolean };
  };
  coreMouseService: { activeProtocol: string };
}

/** Without scrollback, as lines above the screen come back into it on a resize, and a snapshot would need them all. */
export const TERMINAL_OPTIONS = { scrollback: 0, allowProposedApi: true, disableStdin: true, logLevel: "off" } as const;

/** Colour changes could hide text from a reviewer, and links and the clipboard are not the recording's to use. */
const IGNORED_OSC = [4, 8, 10, 11, 12, 52, 104, 110, 111, 112];

/** Has `observe` called ahead of each call of a method. */
export function before<Name extends string, Args extends unknown[]>(
  target: Record<Name, (...args: Args) => unknown>,
  name: Name,
  observe: (...args: Args) => void,
): void {
  const original = target[name];
  target[name] = (...args) => {
    observe(...args);
    return original.apply(target, args);
  };
}

export class Emulator {
  readonly core: Core;

  /** Takes a headless terminal or a browser's, made with `TERMINAL_OPTIONS`. */
  constructor(
    readonly terminal: Pick<
      Terminal,
      "cols" | "rows" | "options" | "parser" | "unicode" | "buffer" | "resize" | "reset" | "loadAddon"
    >,
  ) {
    this.core = (terminal as unknown as { _core: Core })._core;
    // Otherwise there is no cursor until the terminal has had the focus.
    this.core.coreService.isCursorInitialized = true;
    terminal.loadAddon(new Unicode11Addon());
    terminal.unicode.activeVersion = "11";
    for (const code of IGNORED_OSC) terminal.parser.registerOscHandler(code, () => true);
    for (const control of REPEATING) {
      // xterm.js would loop two thousand million times if told to.
      before(this.core._inputHandler, control, ({ params }) => {
        const most = /Lines|scroll/.test(control) ? terminal.rows : Math.max(terminal.cols, 2000);
        params[0] = Math.min(params[0]!, most);
      });
    }
  }

  get screen(): Screen {
    return this.core._bufferService.buffers.active;
  }

  get onAlternateScreen(): boolean {
    return this.screen === this.core._bufferService.buffers.alt;
  }

  /** False in the middle of an escape sequence. */
  get atRest(): boolean {
    return this.core._inputHandler._parser.currentState === 0;
  }

  apply(change: string | TerminalSize): void {
    if (typeof change !== "string") return this.#resize(change);
    this.core._inputHandler.parse(change);
    // A program that asks for the mouse would keep the viewer from selecting text.
    if (this.core.coreMouseService.activeProtocol !== "NONE") this.core.coreMouseService.activeProtocol = "NONE";
  }

  reset(size: TerminalSize): void {
    this.core._inputHandler._parser.reset();
    this.apply(size);
    this.terminal.reset();
    this.terminal.options.convertEol = false;
    this.core.coreService.isCursorHidden = false;
  }

  /** The text of rows `first` to `last`, as one line. */
  textOfRows(first: number, last: number): string {
    let text = "";
    for (let row = first; row <= last; row++) text += this.screen.lines.get(row).translateToString(true);
    return text;
  }

  /** The rows of the line that `row` is part of, were it not wrapped. */
  lineAround(row: number): [first: number, last: number] {
    const { lines } = this.screen;
    let [first, last] = [row, row];
    while (first > 0 && lines.get(first).isWrapped) first--;
    while (last + 1 < this.terminal.rows && lines.get(last + 1).isWrapped) last++;
    return [first, last];
  }

  *lines(): Generator<{ first: number; last: number; text: string }> {
    for (let row = 0; row < this.terminal.rows;) {
      const [first, last] = this.lineAround(row);
      yield { first, last, text: this.textOfRows(first, last).trimEnd() };
      row = last + 1;
    }
  }

  #resize({ columns, rows }: TerminalSize): void {
    const { terminal } = this;
    if (columns === terminal.cols && rows === terminal.rows) return;
    // xterm.js corrupts its rows if it rewraps them with nowhere to put the extra ones.
    terminal.options.scrollback = terminal.rows * Math.ceil(terminal.cols / (columns - 1)) + rows;
    terminal.resize(columns, rows);
    terminal.options.scrollback = 0;
    // It also leaves an alternate screen that is not in use at its old height.
    this.core._bufferService.buffers.alt.lines.maxLength = rows;
  }
}
