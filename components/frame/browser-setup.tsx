"use client";

import { setNonce } from "get-nonce";
import { useEffect } from "react";
import { documentNonce } from "@/components/ui/nonce";

export function BrowserSetup(): null {
  useEffect(() => {
    // Dialogs lock the page's scrolling with a style element.
    setNonce(documentNonce());
    // Browser tests wait for this before they click.
    document.documentElement.dataset.hydrated = "";
  }, []);
  return null;
}
