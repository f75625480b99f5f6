import type { ReactElement } from "react";
import { Badge } from "@/components/ui/badge";
import type { Tone } from "@/components/ui/tone";
import type { Action } from "@/lib/server/resources/kind";

const TONES: Record<Action, Tone> = { created: "success", updated: "accent", deleted: "danger" };

export function ActionBadge({ action }: { action: Action }): ReactElement {
  return <Badge tone={TONES[action]}>{action}</Badge>;
}
