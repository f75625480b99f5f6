/** Faults that lie with the disk or its files, and that whoever runs the server can mend. */

export interface DiskFault {
  kind: "disk_full" | "unwritable" | "damaged";
  /** Fit to show to anyone: it names no path. */
  message: string;
}

const MAKE_ROOM = "free some space, then try again";

/**
 * By text as well as by code: Prisma wraps the drivers' errors in several ways, and a thread passes on only a stack.
 * Node 20 has no name for EDQUOT.
 */
const FAULTS: (DiskFault & { sign: RegExp })[] = [
  {
    sign: /\bSQLITE_FULL\b|database or disk is full|^53100$|could not (extend|write to) .*: (No space left|Disk quota)/m,
    kind: "disk_full",
    message: `the database's disk is full; ${MAKE_ROOM}`,
  },
  { sign: /\bENOSPC\b/, kind: "disk_full", message: `the disk is full; ${MAKE_ROOM}` },
  {
    sign: /\bEDQUOT\b|Unknown system error -(122|69)\b/,
    kind: "disk_full",
    message: `the disk quota is full; ${MAKE_ROOM}`,
  },
  {
    sign: /\bEFBIG\b/,
    kind: "disk_full",
    message: "a file has reached the largest size that the disk or `ulimit -f` allows",
  },
  {
    sign: /\bSQLITE_(CORRUPT|NOTADB)|database disk image is malformed|file is not a database|^XX00[12]$/m,
    kind: "damaged",
    message: "the database is damaged; stop the server, move it aside, then put a backup in with `gatehouse restore`",
  },
  {
    sign: /\bSQLITE_IOERR|disk I\/O error/,
    kind: "disk_full",
    message: "the database's disk failed to read or write; it may be full, over its quota or faulty",
  },
  { sign: /\bEROFS\b/, kind: "unwritable", message: "the file system is read-only" },
  {
    sign: /^(Error: )?EACCES: |\bSQLITE_(READONLY|CANTOPEN)|attempt to write a readonly database/m,
    kind: "unwritable",
    message: "permission to use a file or folder is denied; check its owner and mode",
  },
];

function signsOf(error: unknown, depth = 0): string[] {
  if (typeof error !== "object" || error === null || depth > 8) return [];
  const { message, code, originalCode, cause, meta, driverAdapterError } = error as Record<string, unknown>;
  const own = [message, code, originalCode].filter((sign) => typeof sign === "string");
  return [...own, ...[cause, meta, driverAdapterError].flatMap((inner) => signsOf(inner, depth + 1))];
}

/** The fault that `error` is, or was caused by. */
export function diskFaultIn(error: unknown): DiskFault | undefined {
  const signs = signsOf(error).map((sign) => sign.slice(0, 2000));
  return FAULTS.find(({ sign }) => signs.some((each) => sign.test(each)));
}

export function isDiskFull(error: unknown): boolean {
  return diskFaultIn(error)?.kind === "disk_full";
}
