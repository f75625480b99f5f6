import {
  AppWindow,
  Boxes,
  Cable,
  Clapperboard,
  Database,
  Disc,
  Equal,
  FileUp,
  House,
  KeyRound,
  Lock,
  ListOrdered,
  LogIn,
  Monitor,
  Radio,
  ScrollText,
  ScanSearch,
  Route,
  Send,
  Server,
  Settings2,
  Shield,
  ShieldCheck,
  Sparkles,
  UserCog,
  Users,
  type LucideIcon,
} from "@/components/ui/icons";

export interface Destination {
  label: string;
  href: string;
  icon: LucideIcon;
  /** The key that goes there after `g`. */
  key?: string;
  /** Other words that find it in the command palette. */
  keywords?: string;
  /** Other addresses that belong to it, with those below them. */
  also?: string[];
  /** It is offered only to those whose roles might allow this. The page itself still has to check. */
  needs?: [verb: string, kind: string];
}

/** The sidebar, the palette's pages and the `g` shortcuts. An empty group is hidden; a `folded` one starts closed. */
export const NAVIGATION: { title?: string; folded?: boolean; items: Destination[] }[] = [
  {
    items: [
      { label: "Overview", href: "/", icon: House, key: "o", keywords: "home" },
      { label: "Import", href: "/import", icon: FileUp, key: "i", keywords: "upload paste yaml tctl" },
      {
        label: "Cluster",
        href: "/cluster",
        icon: Cable,
        keywords: "teleport link pull apply drift health",
        needs: ["list", "role"],
      },
    ],
  },
  {
    title: "Access",
    items: [
      { label: "Roles", href: "/resources/role", icon: Shield, key: "r", also: ["/roles"], needs: ["list", "role"] },
      { label: "Users", href: "/resources/user", icon: Users, key: "u", needs: ["list", "user"] },
      {
        label: "Explorer",
        href: "/access",
        icon: Route,
        key: "x",
        keywords: "access explain why denied who reaches matrix what-if",
        needs: ["list", "role"],
      },
      { label: "Compare", href: "/compare", icon: Equal, key: "c", keywords: "prove roles equivalent diff" },
      {
        label: "Lint",
        href: "/lint",
        icon: ScanSearch,
        keywords: "findings duplicates traps",
        needs: ["list", "role"],
      },
      {
        label: "Policies",
        href: "/policies",
        icon: ShieldCheck,
        key: "p",
        also: ["/resources/role_policy"],
        keywords: "invariants check",
        needs: ["list", "role_policy"],
      },
    ],
  },
  {
    title: "Inventory",
    items: [
      {
        label: "Nodes",
        href: "/resources/node",
        icon: Server,
        key: "n",
        keywords: "servers ssh hosts",
        needs: ["list", "node"],
      },
      { label: "Apps", href: "/resources/app", icon: AppWindow, keywords: "applications", needs: ["list", "app"] },
      { label: "Databases", href: "/resources/db", icon: Database, needs: ["list", "db"] },
      {
        label: "Kubernetes",
        href: "/resources/kube_cluster",
        icon: Boxes,
        keywords: "clusters k8s",
        needs: ["list", "kube_cluster"],
      },
      {
        label: "Desktops",
        href: "/resources/windows_desktop",
        icon: Monitor,
        keywords: "windows rdp",
        needs: ["list", "windows_desktop"],
      },
    ],
  },
  {
    title: "Security",
    items: [
      {
        label: "Locks",
        href: "/locks",
        icon: Lock,
        key: "l",
        also: ["/resources/lock"],
        keywords: "lock out block unlock incident",
        needs: ["list", "lock"],
      },
      {
        label: "Audit log",
        href: "/audit",
        icon: ScrollText,
        key: "a",
        keywords: "events history search",
        needs: ["list", "event"],
      },
      {
        label: "Recordings",
        href: "/recordings",
        icon: Clapperboard,
        key: "s",
        keywords: "sessions play replay commands",
        needs: ["list", "session"],
      },
      {
        label: "Live sessions",
        href: "/recordings/live",
        icon: Radio,
        keywords: "watch active record",
        needs: ["list", "session"],
      },
    ],
  },
  {
    title: "Settings",
    folded: true,
    items: [
      {
        label: "Accounts",
        href: "/accounts",
        icon: UserCog,
        keywords: "people invite team password",
        needs: ["list", "user"],
      },
      {
        label: "Recording mode",
        href: "/recordings/settings",
        icon: Disc,
        keywords: "settings encryption keys storage",
        needs: ["read", "session_recording_config"],
      },
      {
        label: "Single sign-on",
        href: "/sso",
        also: ["/resources/oidc"],
        icon: LogIn,
        keywords: "sso oidc connectors identity provider",
        needs: ["list", "oidc"],
      },
      {
        label: "Login rules",
        href: "/login-rules",
        also: ["/resources/login_rule"],
        icon: ListOrdered,
        keywords: "sso traits claims",
        needs: ["list", "login_rule"],
      },
      {
        label: "Summaries",
        href: "/summaries",
        also: ["/resources/inference_policy", "/resources/inference_model", "/resources/inference_secret"],
        icon: Sparkles,
        keywords: "inference model policy secret openai llm backfill",
        needs: ["list", "inference_policy"],
      },
      {
        label: "Forwarders",
        href: "/forwarders",
        icon: Send,
        keywords: "fluentd siem export event handler",
        needs: ["list", "event"],
      },
      { label: "API tokens", href: "/tokens", icon: KeyRound, keywords: "identity bearer" },
      {
        label: "Locking mode",
        href: "/settings/locking",
        icon: Settings2,
        keywords: "strict best effort auth preference",
        needs: ["read", "cluster_auth_preference"],
      },
    ],
  },
];

/** Things to start from the command palette, such as a new lock. */
export const ACTIONS: Destination[] = [
  {
    label: "New lock",
    href: "/locks/new",
    icon: Lock,
    keywords: "lock out block user role",
    needs: ["create", "lock"],
  },
  { label: "New role", href: "/roles/new", icon: Shield, keywords: "create", needs: ["create", "role"] },
  {
    label: "New policy",
    href: "/policies/new",
    icon: ShieldCheck,
    keywords: "create",
    needs: ["create", "role_policy"],
  },
  { label: "New connector", href: "/sso/new", icon: LogIn, keywords: "sso oidc", needs: ["create", "oidc"] },
];

export const DESTINATIONS = NAVIGATION.flatMap(({ items }) => items);

/** The destination that a path belongs to: of those it starts with, the longest. */
export function destinationOf(pathname: string): Destination | undefined {
  const isWithin = (path: string): boolean => pathname === path || pathname.startsWith(`${path}/`);
  return DESTINATIONS.filter(({ href, also = [] }) => [href, ...also].some(isWithin))
    .sort((a, b) => a.href.length - b.href.length)
    .at(-1);
}
