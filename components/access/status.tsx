import type { ReactElement } from "react";
import { Badge } from "@/components/ui/badge";
import { Check, CircleHelp, Eye, Lock, Minus, X, type LucideIcon } from "@/components/ui/icons";
import type { Tone } from "@/components/ui/tone";
import type { CellStatus } from "./cluster";

export const STATUSES: Record<CellStatus, { word: string; tone: Tone; icon: LucideIcon; meaning: string }> = {
  allowed: { word: "Allowed", tone: "success", icon: Check, meaning: "The user can connect." },
  visible: {
    word: "Sees only",
    tone: "warning",
    icon: Eye,
    meaning: "The user sees the resource, but has no login or other principal that works on it.",
  },
  denied: {
    word: "Denied",
    tone: "danger",
    icon: X,
    meaning: "A role selects the resource, but a deny or an error wins.",
  },
  locked: {
    word: "Locked",
    tone: "danger",
    icon: Lock,
    meaning: "The roles would let the user in, but a lock is in force.",
  },
  undecided: {
    word: "Undecided",
    tone: "special",
    icon: CircleHelp,
    meaning: "A pattern or an expression is past Gatehouse's limits.",
  },
  none: { word: "No access", tone: "neutral", icon: Minus, meaning: "No role selects the resource." },
};

export function StatusBadge({ status }: { status: CellStatus }): ReactElement {
  const { word, tone, icon: Icon, meaning } = STATUSES[status];
  return (
    <Badge tone={tone} title={meaning}>
      <Icon /> {word}
    </Badge>
  );
}
