export const CLUSTER_PATH = "/cluster";

export function reviewPath(kind: string, name: string): string {
  return `${CLUSTER_PATH}/${kind}/${encodeURIComponent(name)}`;
}
