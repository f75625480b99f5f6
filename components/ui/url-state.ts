"use client";

import { usePathname, useRouter, useSearchParams } from "next/navigation";
import { useCallback, useTransition } from "react";
import { withParams, type ParamChanges } from "./search-params";

interface SetOptions {
  /** Add a step to Back. */
  push?: boolean;
  /** Do not ask the server for the page again. */
  shallow?: boolean;
}

interface UrlState {
  params: URLSearchParams;
  /** The current address with these changes, for links. */
  href(changes: ParamChanges): string;
  set(changes: ParamChanges, options?: SetOptions): void;
  /** The server is rendering the page for the last change. */
  pending: boolean;
}

export function useUrlState(): UrlState {
  const router = useRouter();
  const pathname = usePathname();
  const params = useSearchParams();
  const [pending, startTransition] = useTransition();

  const set = useCallback(
    (changes: ParamChanges, { push, shallow }: SetOptions = {}) => {
      const url = withParams(location.pathname, changes, location.search) + location.hash;
      if (shallow) history[push ? "pushState" : "replaceState"](null, "", url);
      else startTransition(() => router[push ? "push" : "replace"](url, { scroll: false }));
    },
    [router],
  );

  return { params, href: (changes) => withParams(pathname, changes, params), set, pending };
}
