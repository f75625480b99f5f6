"use client";

const LAYERS = "[role=dialog], [role=menu]";

/** What last had the focus in the page itself, and then its ancestors, as they were at that time. */
let trail: HTMLElement[] = [];

/** Puts the focus on something that is no control. The Tab key goes on from there. */
export function landOn(element: HTMLElement): void {
  if (element.tabIndex < 0 && !element.hasAttribute("tabindex")) {
    element.tabIndex = -1;
    element.toggleAttribute("data-landing", true);
    const leave = (): void => ["tabindex", "data-landing"].forEach((name) => element.removeAttribute(name));
    element.addEventListener("blur", leave, { once: true });
  }
  element.focus({ preventScroll: true });
}

export function landOnHeading(): void {
  const heading = document.querySelector("h1");
  if (heading) landOn(heading);
}

const isUsable = (element: HTMLElement): boolean => element.isConnected && !element.matches(":disabled");

/** If nothing has the focus, gives it to what last had it, or to the nearest thing that is left of its surroundings. */
export function recoverFocus(): void {
  const active = document.activeElement;
  if (active instanceof HTMLElement && active !== document.body && isUsable(active)) return;
  const nearest = trail.find(isUsable);
  if (nearest && !nearest.querySelector("h1")) landOn(nearest);
  else if (trail.length > 0) landOnHeading();
}

/** A browser drops the focus when its control is removed or disabled, as many are by their own action. */
export function keepFocus(): () => void {
  function remember({ target }: FocusEvent): void {
    if (!(target instanceof HTMLElement) || target.closest(LAYERS)) return;
    trail = [];
    for (let element: HTMLElement | null = target; element; element = element.parentElement) trail.push(element);
  }
  const observer = new MutationObserver(() => {
    if (trail[0] && !isUsable(trail[0]) && !document.querySelector(LAYERS)) recoverFocus();
  });
  addEventListener("focusin", remember);
  observer.observe(document.body, { childList: true, subtree: true, attributeFilter: ["disabled"] });
  return () => {
    removeEventListener("focusin", remember);
    observer.disconnect();
  };
}
