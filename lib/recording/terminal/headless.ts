import xterm from "@xterm/headless";
import { DEFAULT_SIZE } from "@/lib/recording/event";
import { Emulator, TERMINAL_OPTIONS } from "./emulator";

export function headlessEmulator(): Emulator {
  return new Emulator(new xterm.Terminal({ ...TERMINAL_OPTIONS, cols: DEFAULT_SIZE.columns, rows: DEFAULT_SIZE.rows }));
}
