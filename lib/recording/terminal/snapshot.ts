/**
 * All of a terminal's state, as JSON. Redrawing a screen with escape codes would lose what only shows later: the
 * scroll region, the saved cursor, tab stops, character sets, a pending wrap. Snapshots are stored, so an xterm.js
 * that packs its cells differently needs a conversion here.
 */
import type { TerminalSize } from "@/lib/recording/event";
import type { Attributes, Charset, Emulator, ExtendedAttributes, Row, Screen } from "./emulator";

/** The words of a cell that holds nothing: one column wide, in the default colours. */
const BLANK = [1 << 22, 0, 0];
const IS_COMBINED = 1 << 21;
const HAS_EXTENDED = 1 << 28;
const POSITIONS = ["x", "y", "scrollTop", "scrollBottom", "savedX", "savedY"] as const;

type SavedAttributes = [fg: number, bg: number, extended: number];

interface SavedRow {
  length: number;
  wrapped: boolean;
  /** Without the blank cells at the end. */
  cells: number[];
  combined: [column: number, text: string][];
  extended: [column: number, bits: number][];
}

interface SavedScreen extends Record<(typeof POSITIONS)[number], number> {
  rows: SavedRow[];
  savedAttributes: SavedAttributes;
  savedCharset: Charset | null;
  tabs: number[];
}

export interface Snapshot {
  size: TerminalSize;
  normal: SavedScreen;
  alternate: SavedScreen;
  onAlternate: boolean;
  attributes: SavedAttributes;
  charsets: { active: Charset | null; level: number; designated: (Charset | null)[] };
  modes: object;
  privateModes: object;
  cursorHidden: boolean;
  newLineMode: boolean;
  /** What a combining character or a repeat would attach to. */
  preceding: number;
}

function saveRow(row: Row): SavedRow {
  let words = row.length * 3;
  while (words > 0 && BLANK.every((word, index) => row._data[words - 3 + index] === word)) words -= 3;
  const saved: SavedRow = {
    length: row.length,
    wrapped: row.isWrapped,
    cells: [...row._data.subarray(0, words)],
    combined: [],
    extended: [],
  };
  for (let column = 0; column * 3 < words; column++) {
    if (row._data[column * 3]! & IS_COMBINED) saved.combined.push([column, row._combined[column] ?? ""]);
    if (row._data[column * 3 + 2]! & HAS_EXTENDED) saved.extended.push([column, row._extendedAttrs[column]?._ext ?? 0]);
  }
  return saved;
}

function saveAttributes({ fg, bg, extended }: Attributes): SavedAttributes {
  return [fg, bg, extended._ext];
}

function saveScreen(screen: Screen): SavedScreen {
  const { x, y, scrollTop, scrollBottom, savedX, savedY, lines, tabs } = screen;
  return {
    x,
    y,
    scrollTop,
    scrollBottom,
    savedX,
    savedY,
    rows: Array.from({ length: lines.length }, (_, index) => saveRow(lines.get(index))),
    savedAttributes: saveAttributes(screen.savedCurAttrData),
    savedCharset: screen.savedCharset ?? null,
    tabs: Object.keys(tabs)
      .map(Number)
      .filter((column) => tabs[column]),
  };
}

/** Only while the emulator is `atRest`. */
export function takeSnapshot({ core, terminal, onAlternateScreen }: Emulator): Snapshot {
  const { charset, glevel, _charsets } = core._charsetService;
  return {
    size: { columns: terminal.cols, rows: terminal.rows },
    normal: saveScreen(core._bufferService.buffers.normal),
    alternate: saveScreen(core._bufferService.buffers.alt),
    onAlternate: onAlternateScreen,
    attributes: saveAttributes(core._inputHandler._curAttrData),
    charsets: {
      active: charset ?? null,
      level: glevel,
      designated: [0, 1, 2, 3].map((level) => _charsets[level] ?? null),
    },
    modes: { ...core.coreService.modes },
    privateModes: { ...core.coreService.decPrivateModes },
    cursorHidden: core.coreService.isCursorHidden,
    newLineMode: terminal.options.convertEol ?? false,
    preceding: core._inputHandler._parser.precedingJoinState,
  };
}

function withBits(model: ExtendedAttributes, bits: number): ExtendedAttributes {
  return Object.assign(model.clone(), { _ext: bits });
}

function restoreAttributes(attributes: Attributes, [fg, bg, extended]: SavedAttributes): void {
  Object.assign(attributes, { fg, bg, extended: withBits(attributes.extended, extended) });
}

function restoreScreen(screen: Screen, saved: SavedScreen): void {
  for (const name of POSITIONS) screen[name] = saved[name];
  restoreAttributes(screen.savedCurAttrData, saved.savedAttributes);
  screen.savedCharset = saved.savedCharset ?? undefined;
  screen.tabs = Object.fromEntries(saved.tabs.map((column) => [column, true]));
  for (const [index, { length, wrapped, cells, combined, extended }] of saved.rows.entries()) {
    const row = screen.lines.get(index);
    row.resize(length, screen.getNullCell());
    row.isWrapped = wrapped;
    row._data.set(cells);
    for (const [column, text] of combined) row._combined[column] = text;
    for (const [column, bits] of extended)
      row._extendedAttrs[column] = withBits(screen.savedCurAttrData.extended, bits);
  }
}

export function restoreSnapshot(emulator: Emulator, snapshot: Snapshot): void {
  emulator.reset(snapshot.size);
  const { core, terminal } = emulator;
  const { buffers } = core._bufferService;
  if (snapshot.onAlternate) buffers.activateAltBuffer();
  restoreScreen(buffers.normal, snapshot.normal);
  restoreScreen(buffers.alt, snapshot.alternate);
  restoreAttributes(core._inputHandler._curAttrData, snapshot.attributes);
  core._inputHandler._parser.precedingJoinState = snapshot.preceding;
  core._charsetService.charset = snapshot.charsets.active ?? undefined;
  core._charsetService.glevel = snapshot.charsets.level;
  core._charsetService._charsets = snapshot.charsets.designated.map((charset) => charset ?? undefined);
  Object.assign(core.coreService.modes, snapshot.modes);
  Object.assign(core.coreService.decPrivateModes, snapshot.privateModes);
  core.coreService.isCursorHidden = snapshot.cursorHidden;
  terminal.options.convertEol = snapshot.newLineMode;
}
