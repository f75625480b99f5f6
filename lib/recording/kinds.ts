/** As inference policies name them. `unknown` is for a recording of which no telling event could be read. */
export const SESSION_KINDS = ["ssh", "k8s", "db", "app", "desktop", "unknown"] as const;

export type SessionKind = (typeof SESSION_KINDS)[number];

export function hasTerminal(kind: SessionKind | undefined): boolean {
  return kind === "ssh" || kind === "k8s";
}
