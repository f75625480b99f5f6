import { printable, report } from "./output";

export interface Progress {
  /** Cheap to call often: `describe` runs only when something is to be shown. */
  update(describe: () => string): void;
  /** Before anything else is printed. */
  clear(): void;
}

/** A line on stderr that rewrites itself on a terminal, and elsewhere is printed every few seconds. */
export function startProgress(): Progress {
  const { stderr } = process;
  const intervalMs = stderr.isTTY ? 100 : 5000;
  let shownAt = Date.now();
  const clear = (): void => void (stderr.isTTY && stderr.write("\r\x1b[K"));
  return {
    clear,
    update(describe) {
      if (Date.now() - shownAt < intervalMs) return;
      shownAt = Date.now();
      clear();
      if (stderr.isTTY) stderr.write(printable(describe()).slice(0, (stderr.columns || 80) - 1));
      else report(printable(describe()));
    },
  };
}
