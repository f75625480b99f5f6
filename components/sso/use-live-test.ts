"use client";

import { useEffect, useState } from "react";
import type { LoginReport } from "@/lib/oidc/stages";
import type { StartedTest } from "@/lib/server/sso/live-test";

const TESTS = "/api/v1/sso/tests";
const POLL_MS = 750;

export interface TestInput {
  connector: string;
  mfa: boolean;
  username?: string;
}

export interface LiveTest extends Partial<StartedTest> {
  /** What is being tested, which may no longer be what the editor holds. */
  input: TestInput;
  error?: string;
}

/** Throws only when there is no answer. */
async function ask<T>(path: string, init?: RequestInit): Promise<T | { error: string }> {
  const response = await fetch(path, init);
  const body = await response.json();
  return response.ok ? (body as T) : { error: body.error.message as string };
}

/** The login runs in another tab, which the page cannot see, so it asks the server how far it has got. */
export function useLiveTest(): { test?: LiveTest; start(input: TestInput): void } {
  const [test, setTest] = useState<LiveTest>();
  const awaited = test?.report?.state === "waiting" && !test.error ? test.visit?.id : undefined;

  useEffect(() => {
    if (!awaited) return;
    const timer = setInterval(async () => {
      const latest = await ask<LoginReport>(`${TESTS}/${awaited}`).catch(() => undefined);
      if (!latest || (!("error" in latest) && latest.state === "waiting")) return;
      const update = "error" in latest ? latest : { report: latest };
      setTest((shown) => (shown?.visit?.id === awaited ? { ...shown, ...update } : shown));
    }, POLL_MS);
    return () => clearInterval(timer);
  }, [awaited]);

  async function start(input: TestInput): Promise<void> {
    setTest({ input });
    const started = await ask<StartedTest>(TESTS, { method: "POST", body: JSON.stringify(input) }).catch(() => ({
      error: "the server did not answer",
    }));
    setTest((shown) => (shown?.input === input ? { input, ...started } : shown));
  }

  return { test, start };
}
