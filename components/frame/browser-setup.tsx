"use client";

import { setNonce } from "get-nonce";
import { usePathname } from "next/navigation";
import { useEffect, useRef } from "react";
import { keepFocus, landOnHeading } from "@/components/ui/focus";
import { documentNonce } from "@/components/ui/nonce";

/** A new page starts at its heading, and not back in the navigation, unless it has placed the focus itself. */
function useFocusOnArrival(): void {
  const pathname = usePathname();
  const previous = useRef(pathname);
  useEffect(() => {
    if (previous.current !== pathname && !document.activeElement?.closest("main")) landOnHeading();
    previous.current = pathname;
  }, [pathname]);
}

export function BrowserSetup(): null {
  useFocusOnArrival();
  useEffect(keepFocus, []);
  useEffect(() => {
    // Dialogs lock the page's scrolling with a style element.
    setNonce(documentNonce());
    // Browser tests wait for this before they click.
    document.documentElement.dataset.hydrated = "";
  }, []);
  return null;
}
