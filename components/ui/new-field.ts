"use client";

import { flushSync } from "react-dom";

const fieldsOnPage = (): HTMLElement[] => [...document.querySelectorAll<HTMLElement>("input, select, textarea")];

/** Call it before fields are added. What it returns focuses the first of them, and says whether there was one. */
export function expectNewField(): () => boolean {
  const before = new Set(fieldsOnPage());
  return () => {
    const added = fieldsOnPage().find((field) => !before.has(field));
    added?.focus();
    return added !== undefined;
  };
}

/** For an "Add" button: makes the change, and moves the focus into the row that it adds. */
export function addAndFocus(add: () => void): void {
  const focus = expectNewField();
  flushSync(add);
  focus();
}
