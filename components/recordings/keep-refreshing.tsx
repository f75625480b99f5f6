"use client";

import { useRouter } from "next/navigation";
import { useEffect, useTransition } from "react";

/** Asks for the page again and again, for as long as the page renders this. */
export function KeepRefreshing({ everyMs = 1500 }: { everyMs?: number }): null {
  const router = useRouter();
  const [pending, startTransition] = useTransition();
  useEffect(() => {
    if (pending) return;
    const timer = setInterval(() => document.hidden || startTransition(() => router.refresh()), everyMs);
    return () => clearInterval(timer);
  }, [router, pending, everyMs]);
  return null;
}
