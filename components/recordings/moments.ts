import {
  ChevronRight,
  Cpu,
  Database,
  File,
  Globe,
  Info,
  Network,
  Search,
  User,
  type LucideIcon,
} from "@/components/ui/icons";
import type { Marker } from "@/lib/recording/playback";

/** A place on the timeline: something that happened, or a search's hit. */
export type Moment = Omit<Marker, "type"> & { type: Marker["type"] | "hit" };

export const MOMENT_TYPES: Record<Moment["type"], { name: string; icon: LucideIcon; isCode: boolean }> = {
  command: { name: "Command", icon: ChevronRight, isCode: true },
  program: { name: "Program run", icon: Cpu, isCode: true },
  file: { name: "File opened", icon: File, isCode: true },
  network: { name: "Connection", icon: Network, isCode: true },
  person: { name: "Participant", icon: User, isCode: false },
  query: { name: "Query", icon: Database, isCode: true },
  request: { name: "Request", icon: Globe, isCode: true },
  note: { name: "Note", icon: Info, isCode: false },
  hit: { name: "Match", icon: Search, isCode: true },
};
