import type { ReactElement, ReactNode } from "react";
import { cn } from "./cn";
import { CircleAlert, CircleCheck, Info, Sparkles, TriangleAlert, type LucideIcon } from "./icons";
import { TONE_FILL, TONE_TEXT, type Tone } from "./tone";

export const TONE_ICON: Record<Tone, LucideIcon> = {
  neutral: Info,
  accent: Info,
  success: CircleCheck,
  warning: TriangleAlert,
  danger: CircleAlert,
  special: Sparkles,
};

interface NoticeProps {
  tone?: Tone;
  title?: ReactNode;
  action?: ReactNode;
  className?: string;
  children?: ReactNode;
}

/** A message in the flow of a page. One of the `danger` tone is announced at once. */
export function Notice({ tone = "neutral", title, action, className, children }: NoticeProps): ReactElement {
  const Icon = TONE_ICON[tone];
  return (
    <div
      role={tone === "danger" ? "alert" : undefined}
      className={cn("flex flex-wrap items-start gap-2.5 rounded-md px-3 py-2.5", TONE_FILL[tone], className)}
    >
      <Icon className={cn("mt-0.5", TONE_TEXT[tone])} />
      <div className={cn("min-w-0 flex-1 wrap-anywhere", Boolean(action) && "basis-56")}>
        {title && <p className="font-medium">{title}</p>}
        {children && <div className={title ? "text-muted" : undefined}>{children}</div>}
      </div>
      {action && <div className="-my-1 ml-auto flex shrink-0 gap-2 self-center">{action}</div>}
    </div>
  );
}
