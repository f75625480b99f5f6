"use client";

import { useSyncExternalStore, type ReactElement } from "react";
import { Monitor, Moon, Sun } from "@/components/ui/icons";
import { Segmented } from "@/components/ui/segmented";
import { parseTheme, THEME_COOKIE, type Theme } from "./theme";

const YEAR_SECONDS = 365 * 86_400;

export const THEME_CHOICES = [
  { theme: "system", label: "System theme", icon: Monitor },
  { theme: "light", label: "Light theme", icon: Sun },
  { theme: "dark", label: "Dark theme", icon: Moon },
] as const;

export function setTheme(theme: Theme): void {
  document.documentElement.dataset.theme = theme;
  document.cookie = `${THEME_COOKIE}=${theme}; path=/; max-age=${YEAR_SECONDS}; samesite=lax`;
}

function subscribe(onChange: () => void): () => void {
  const observer = new MutationObserver(onChange);
  observer.observe(document.documentElement, { attributeFilter: ["data-theme"] });
  return () => observer.disconnect();
}

export function ThemeSwitch(): ReactElement {
  const current = useSyncExternalStore(
    subscribe,
    () => parseTheme(document.documentElement.dataset.theme),
    () => "" as Theme,
  );
  const options = THEME_CHOICES.map(({ theme, label, icon: Icon }) => ({
    value: theme,
    label: <Icon />,
    title: label,
  }));
  return <Segmented label="Theme" value={current} onChange={setTheme} options={options} />;
}
