"use client";

import { useEffect, useState } from "react";
import type { Target } from "@/lib/locks/targets";
import type { Impact } from "@/lib/server/locks/impact";

export interface ImpactState {
  /** Of the latest targets that there is an answer for. */
  impact?: Impact;
  status: "empty" | "working" | "current" | "failed";
}

/** It asks a route and not a server action, since the browser runs actions one at a time and a lock must not wait. */
export function useImpact(targets: readonly Target[]): ImpactState {
  const body =
    targets.length > 0
      ? JSON.stringify({ targets: targets.map(({ field, value }) => ({ [field]: value })) })
      : undefined;
  const [answer, setAnswer] = useState<{ body: string; impact?: Impact }>();
  useEffect(() => {
    if (body === undefined) return;
    const outdated = new AbortController();
    fetch("/locks/preview", { method: "POST", body, signal: outdated.signal })
      .then((response) => (response.ok ? (response.json() as Promise<Impact>) : undefined))
      .catch(() => undefined)
      .then((impact) => outdated.signal.aborted || setAnswer({ body, impact }));
    return () => outdated.abort();
  }, [body]);

  if (body === undefined) return { status: "empty" };
  if (answer?.body !== body) return { status: "working", impact: answer?.impact };
  return { status: answer.impact ? "current" : "failed", impact: answer.impact };
}
