"use client";

import { useRouter } from "next/navigation";
import { useRef, useState, type ReactElement, type ReactNode } from "react";
import { IconButton } from "@/components/ui/button";
import { Modal } from "@/components/ui/dialog";
import { Menu, Search } from "@/components/ui/icons";
import { useCommandKey, useKeys, useShortcut } from "@/components/ui/shortcuts";
import { mayLeavePage } from "@/components/ui/use-unsaved-warning";
import { CommandPalette, type SearchResources } from "./command-palette";
import { KeyboardHelp } from "./keyboard-help";
import { Logo } from "./logo";
import { DESTINATIONS } from "./navigation";
import { Sidebar } from "./sidebar";

const SECOND_KEY_WITHIN_MS = 1500;

function useGoToKeys(): void {
  const router = useRouter();
  const pressedAt = useRef(-Infinity);
  useKeys((event) => {
    const armed = event.timeStamp - pressedAt.current < SECOND_KEY_WITHIN_MS;
    pressedAt.current = event.key === "g" ? event.timeStamp : -Infinity;
    const destination = armed && DESTINATIONS.find(({ key }) => key === event.key);
    if (destination && mayLeavePage()) router.push(destination.href);
  });
}

interface FrameProps {
  /** The addresses of the destinations and actions that this person cannot use. */
  hidden: string[];
  search: SearchResources;
  /** At the foot of the sidebar: who is signed in. */
  account?: ReactNode;
  children: ReactNode;
}

export function Frame({ hidden, search, account, children }: FrameProps): ReactElement {
  const [layer, setLayer] = useState<"palette" | "help" | "menu">();
  const close = (): void => setLayer(undefined);
  const onSearch = (): void => setLayer("palette");
  const onHelp = (): void => setLayer("help");

  useCommandKey("k", layer === "palette" ? close : onSearch);
  useShortcut("?", onHelp);
  useGoToKeys();

  return (
    <>
      <a href="#content" className="bg-raised fixed top-2 left-2 z-50 rounded-md border px-3 py-1.5 not-focus:sr-only">
        Skip to content
      </a>
      <header className="fixed inset-y-0 left-0 w-56 border-r max-md:hidden">
        <Sidebar hidden={hidden} account={account} onSearch={onSearch} onHelp={onHelp} />
      </header>
      <header className="bg-canvas sticky top-0 z-20 flex h-12 items-center justify-between border-b px-2 md:hidden">
        <IconButton label="Menu" size="md" onClick={() => setLayer("menu")}>
          <Menu />
        </IconButton>
        <Logo />
        <IconButton label="Search" size="md" onClick={onSearch}>
          <Search />
        </IconButton>
      </header>
      <main id="content" className="md:pl-56">
        {children}
      </main>

      <Modal
        open={layer === "menu"}
        onClose={close}
        title="Menu"
        className="fixed inset-y-0 left-0 w-64 rounded-none border-0 border-r"
      >
        <Sidebar hidden={hidden} account={account} onSearch={onSearch} onHelp={onHelp} onNavigate={close} />
      </Modal>
      <Modal open={layer === "palette"} onClose={close} title="Command palette" className="max-w-xl">
        <CommandPalette hidden={hidden} search={search} onClose={close} onHelp={onHelp} />
      </Modal>
      <KeyboardHelp open={layer === "help"} onClose={close} />
    </>
  );
}
