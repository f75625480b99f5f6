"use client";

import "@xterm/xterm/css/xterm.css";
import type { Terminal } from "@xterm/xterm";
import { useEffect, useEffectEvent, useRef, type ReactElement } from "react";
import { cn } from "@/components/ui/cn";
import { documentNonce } from "@/components/ui/nonce";
import type { Emulator } from "@/lib/recording/terminal/emulator";
import { onThemeChange, terminalTheme } from "./terminal-theme";

const FONT_SIZES = { least: 7, most: 15 };
const PADDING = 24;

/** On opening, xterm.js adds style elements. The page's policy wants a nonce on them, and it has no setting for one. */
function openWithNonce(terminal: Terminal, parent: HTMLElement): void {
  const create = document.createElement.bind(document);
  document.createElement = (tag: string) => Object.assign(create(tag), tag === "style" && { nonce: documentNonce() });
  try {
    terminal.open(parent);
  } finally {
    Reflect.deleteProperty(document, "createElement");
  }
}

/** The recording says how many rows and columns there are, so it is the letters that are made to fit. */
function fit(terminal: Terminal, stage: HTMLElement): void {
  const across = (stage.offsetWidth - PADDING) / terminal.cols / 0.61;
  const down = (stage.offsetHeight - PADDING) / terminal.rows / 1.36;
  const most = document.fullscreenElement ? Infinity : FONT_SIZES.most;
  terminal.options.fontSize = Math.max(FONT_SIZES.least, Math.floor(Math.min(across, down, most) * 2) / 2);
}

interface TerminalViewProps {
  onReady(emulator: Emulator, terminal: Terminal): void;
  /** Gives it its height. */
  className?: string;
}

/** A terminal that only shows: its text can be selected, and keys go to the page. */
export function TerminalView({ onReady, className }: TerminalViewProps): ReactElement {
  const stage = useRef<HTMLDivElement>(null);
  const ready = useEffectEvent(onReady);

  useEffect(() => {
    const element = stage.current!;
    const { fontFamily } = getComputedStyle(element);
    const cleanUp: (() => void)[] = [];
    let mounted = true;
    void Promise.all([
      import("@xterm/xterm"),
      import("@/lib/recording/terminal/emulator"),
      // Cells are measured once, so the font has to be there first.
      document.fonts.load(`12px ${fontFamily}`).catch(() => {}),
    ]).then(([{ Terminal }, { Emulator, TERMINAL_OPTIONS }]) => {
      if (!mounted) return;
      const terminal = new Terminal({
        ...TERMINAL_OPTIONS,
        fontFamily,
        theme: terminalTheme(element),
        // This also shows text that was printed in its background's colour.
        minimumContrastRatio: 4.5,
        cursorInactiveStyle: "block",
      });
      terminal.attachCustomKeyEventHandler(() => false);
      terminal.attachCustomWheelEventHandler(() => false);
      openWithNonce(terminal, element.firstElementChild as HTMLElement);
      terminal.textarea?.setAttribute("aria-label", "Recorded terminal");
      terminal.onResize(() => fit(terminal, element));
      const sizes = new ResizeObserver(() => fit(terminal, element));
      sizes.observe(element);
      cleanUp.push(
        onThemeChange(() => (terminal.options.theme = terminalTheme(element))),
        () => sizes.disconnect(),
        () => terminal.dispose(),
      );
      ready(new Emulator(terminal), terminal);
    });
    return () => {
      mounted = false;
      for (const step of cleanUp) step();
    };
  }, []);

  return (
    <div
      ref={stage}
      className={cn(
        "bg-canvas text-fg outline-accent flex overflow-auto font-mono -outline-offset-2 has-focus-visible:outline-2",
        className,
      )}
    >
      <div className="m-auto p-3 [&_.xterm-viewport]:bg-transparent!" />
    </div>
  );
}
