"use client";

import { useEffect, useMemo, useState } from "react";
import { prover } from "./client";
import type { InputOf, Progress, RequestName, ResultOf } from "./worker/protocol";

type Phase =
  | { status: "idle" | "loading" | "done" | "cancelled" }
  | { status: "working"; progress: Progress }
  | { status: "failed"; message: string };

export type ProverRun = Phase & { cancel(): void; retry(): void };

export type Proof<Name extends RequestName> = ProverRun & {
  /** The newest answer and the input that it is for. It answers the current input only while the status is `done`. */
  last?: { input: InputOf<Name>; value: ResultOf<Name> };
};

/**
 * Loads the solver ahead, and asks it again whenever `input` changes identity, so memoise that.
 * The newest input wins: work on an older one is cancelled. Without an input nothing is asked.
 */
export function useProver<Name extends RequestName>(
  name: Name,
  input: InputOf<Name> | undefined,
  client = prover,
): Proof<Name> {
  const [attempt, setAttempt] = useState(0);
  const request = useMemo(() => input && { input, attempt }, [input, attempt]);
  const [cancelled, setCancelled] = useState<typeof request>();
  const [heard, setHeard] = useState<{ request: typeof request; phase: Phase }>();
  const [last, setLast] = useState<Proof<Name>["last"]>();
  const wanted = request === cancelled ? undefined : request;

  useEffect(() => client.preload(), [client]);

  useEffect(() => {
    if (!wanted) return;
    const controller = new AbortController();
    const { signal } = controller;
    const hear = (phase: Phase): void => void (signal.aborted || setHeard({ request: wanted, phase }));
    client
      .request(name, wanted.input, { signal, onProgress: (progress) => hear({ status: "working", progress }) })
      .then(
        (value) => {
          if (!signal.aborted) setLast({ input: wanted.input, value });
          hear({ status: "done" });
        },
        (error: Error) => hear({ status: "failed", message: error.message }),
      );
    return () => controller.abort();
  }, [client, name, wanted]);

  function phase(): Phase {
    if (!request) return { status: "idle" };
    if (!wanted) return { status: "cancelled" };
    return heard?.request === request ? heard.phase : { status: "loading" };
  }

  return { ...phase(), last, cancel: () => setCancelled(request), retry: () => setAttempt(attempt + 1) };
}
