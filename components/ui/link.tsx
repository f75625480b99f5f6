"use client";

// eslint-disable-next-line no-restricted-imports
import NextLink from "next/link";
import type { ComponentProps, ReactElement } from "react";

export type LinkProps = ComponentProps<"a"> &
  Pick<ComponentProps<typeof NextLink>, "replace" | "scroll" | "onNavigate"> & { href: string };

/**
 * A link within the console. Nothing is fetched ahead, as each page checks roles and locks when it is asked for.
 * The server writes only the anchor: a page has up to a hundred, and what Next adds to each is for the browser.
 */
export function Link({ replace, scroll, onNavigate, ...anchor }: LinkProps): ReactElement {
  if (typeof window === "undefined") return <a {...anchor} />;
  return <NextLink {...anchor} prefetch={false} replace={replace} scroll={scroll} onNavigate={onNavigate} />;
}
