"use client";

import { useRouter } from "next/navigation";
import { useEffect, useTransition } from "react";

const INTERVAL_MS = 1500;

/** Asks for the page again and again, for as long as the page renders this. */
export function KeepRefreshing(): null {
  const router = useRouter();
  const [pending, startTransition] = useTransition();
  useEffect(() => {
    if (pending) return;
    const timer = setInterval(() => document.hidden || startTransition(() => router.refresh()), INTERVAL_MS);
    return () => clearInterval(timer);
  }, [router, pending]);
  return null;
}
