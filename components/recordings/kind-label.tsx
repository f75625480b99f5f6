import type { ReactElement } from "react";
import {
  AppWindow,
  Boxes,
  CircleHelp,
  Database,
  Monitor,
  SquareTerminal,
  type LucideIcon,
} from "@/components/ui/icons";
import type { SessionKind } from "@/lib/recording/kinds";

export const KIND_LABELS: Record<SessionKind, { name: string; icon: LucideIcon }> = {
  ssh: { name: "SSH", icon: SquareTerminal },
  k8s: { name: "Kubernetes", icon: Boxes },
  db: { name: "Database", icon: Database },
  app: { name: "App", icon: AppWindow },
  desktop: { name: "Desktop", icon: Monitor },
  unknown: { name: "Unknown", icon: CircleHelp },
};

export function KindLabel({ kind }: { kind: SessionKind }): ReactElement {
  const { name, icon: Icon } = KIND_LABELS[kind];
  return (
    <span className="inline-flex items-center gap-1.5 align-top">
      <Icon className="text-faint" /> {name}
    </span>
  );
}
