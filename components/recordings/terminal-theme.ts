import type { ITheme } from "@xterm/xterm";

const NAMES = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];
const PALETTES = {
  light:
    "24292f cf222e 1a7f37 9a6700 2454c5 8250df 1b7c83 c9ccd1 57606a e5484d 2da44e bf8700 3b82f6 a475f9 3192aa f0f1f3",
  dark: "2b2e35 ff7b72 62cf93 e3b341 79a8ff c9a6ff 56d4dd c4c7ce 7d818b ffa198 8be5b1 f2cc60 a5c4ff dfc7ff 8ee8ee ffffff",
};

/** xterm.js wants plain colours, so it takes the page's from an element as the browser has resolved them. */
export function terminalTheme(element: HTMLElement): ITheme {
  const { color: foreground, backgroundColor: background } = getComputedStyle(element);
  const isDark = Number(/\d+/.exec(background)?.[0]) < 128;
  const palette = PALETTES[isDark ? "dark" : "light"].split(" ").map((hex, index) => {
    const name = NAMES[index % 8]!;
    return [index < 8 ? name : `bright${name[0]!.toUpperCase()}${name.slice(1)}`, `#${hex}`] as const;
  });
  const selection = isDark ? "#6b5418" : "#fbe29a";
  return {
    ...Object.fromEntries(palette),
    foreground,
    background,
    cursor: foreground,
    cursorAccent: background,
    selectionBackground: selection,
    selectionInactiveBackground: selection,
  };
}

export function onThemeChange(listener: () => void): () => void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const chosen = new MutationObserver(listener);
  system.addEventListener("change", listener);
  chosen.observe(document.documentElement, { attributeFilter: ["data-theme"] });
  return () => {
    system.removeEventListener("change", listener);
    chosen.disconnect();
  };
}
