export type Tone = "neutral" | "accent" | "success" | "warning" | "danger" | "special";

export const TONE_TEXT: Record<Tone, string> = {
  neutral: "text-muted",
  accent: "text-accent",
  success: "text-success",
  warning: "text-warning",
  danger: "text-danger",
  special: "text-special",
};

export const TONE_FILL: Record<Tone, string> = {
  neutral: "bg-fill",
  accent: "bg-accent-soft",
  success: "bg-success-soft",
  warning: "bg-warning-soft",
  danger: "bg-danger-soft",
  special: "bg-special-soft",
};
