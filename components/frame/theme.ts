import { oneOf } from "@/components/ui/search-params";

export const THEME_COOKIE = "gatehouse-theme";
const THEMES = ["system", "light", "dark"] as const;

export type Theme = (typeof THEMES)[number];

export function parseTheme(text: string | undefined): Theme {
  return oneOf(text, THEMES);
}
