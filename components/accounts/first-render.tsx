"use client";

import { useState, type ReactNode } from "react";

/** Keeps showing what it was first given, when the server renders the page again. */
export function FirstRender({ children }: { children: ReactNode }): ReactNode {
  return useState(children)[0];
}
