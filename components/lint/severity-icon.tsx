import type { ReactElement } from "react";
import { SEVERITY_TONES } from "@/components/role-editor/problems";
import { cn } from "@/components/ui/cn";
import { TONE_ICON } from "@/components/ui/notice";
import { TONE_TEXT } from "@/components/ui/tone";
import type { Severity } from "@/lib/rbac/lint/rules";

export function SeverityIcon({ severity }: { severity: Severity }): ReactElement {
  const tone = SEVERITY_TONES[severity];
  const Icon = TONE_ICON[tone];
  return <Icon role="img" aria-label={severity} className={cn("mt-0.5", TONE_TEXT[tone])} />;
}
