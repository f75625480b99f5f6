/** Files that make one recording: one alone, an upload's parts to be joined, or a legacy session's to be packed. */
export interface FileGroup {
  name: string;
  paths: string[];
  combine: "join" | "pack";
}

const PART = /^(.*?)(\d+)\.part$/;
const LEGACY = /^(.*)(?:\.session\.(?:log|bytes)|-\d+\.(?:events|chunks|session\.\w+-events)\.gz)$/;

export function baseName(path: string): string {
  return path.split(/[\\/]/).findLast(Boolean) ?? path;
}

/** Whether a file that was found in a folder is worth trying. Teleport keeps checkpoints and caches beside them. */
export function looksLikeRecording(path: string): boolean {
  if (baseName(path).startsWith(".") || /(^|[\\/])log[\\/]playbacks[\\/]/.test(path)) return false;
  return /\.(tar|cast)(\.gz)?$/i.test(path) || PART.test(path) || LEGACY.test(path);
}

export function groupFiles(paths: readonly string[]): FileGroup[] {
  const groups = new Map<string, FileGroup>();
  for (const path of new Set(paths)) {
    const [folder, session] = [PART.exec(path)?.[1], LEGACY.exec(path)?.[1]];
    const name = folder === undefined ? (session ?? path) : folder || "parts";
    const combine = session === undefined ? "join" : "pack";
    const group = groups.get(`${combine} ${name}`) ?? { name, paths: [], combine };
    groups.set(`${combine} ${name}`, group);
    group.paths.push(path);
  }
  for (const group of groups.values()) group.paths.sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  return [...groups.values()];
}
