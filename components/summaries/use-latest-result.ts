"use client";

import { useEffect, useState } from "react";
import type { Perform } from "@/components/ui/action-form";
import { useDebounced } from "@/components/ui/use-debounced";
import { decodeJson } from "@/lib/common/json";

const TYPING_PAUSE_MS = 250;

/** Calls an action whenever its input, which is JSON, has come to rest. The last result stays until the next is in. */
export function useLatestResult<Input, T>(
  perform: Perform<Input, T>,
  input: Input,
): { value?: T; error?: string; current: boolean } {
  const typed = JSON.stringify(input);
  const settled = useDebounced(typed, TYPING_PAUSE_MS);
  const [last, setLast] = useState<{ input: string; value?: T; error?: string }>();
  useEffect(() => {
    let wanted = true;
    void perform(decodeJson(settled) as Input)
      .then(
        (result) => (result.ok ? { value: result.value } : { error: result.error.message }),
        () => ({ error: "The server did not answer." }),
      )
      .then((outcome) => wanted && setLast({ input: settled, ...outcome }));
    return () => void (wanted = false);
  }, [perform, settled]);
  return { value: last?.value, error: last?.error, current: last?.input === typed };
}
