/** A command in a pseudo-terminal. This file names the internals of node-pty that are used; its version is pinned. */
import { accessSync, constants, readSync, statSync, writeSync } from "node:fs";
import type { Socket } from "node:net";
import { delimiter, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { TerminalSize } from "@/lib/recording/event";
import { codeOf, RecorderError } from "./link";

const HANG_UP_GRACE_MS = 300;
/** Far more than the kernel holds. It bounds the reading of a background job that never stops printing. */
const MAX_DRAINED_BYTES = 2 ** 20;

export interface Pty {
  /** Resolves after the last output. A signal gives 128 plus its number, as in a shell. */
  exited: Promise<number>;
  /** Resolves when the terminal has taken all of it, or has closed. */
  write(input: Uint8Array): Promise<void>;
  resize(size: TerminalSize): void;
  /** While its output is not read, the command blocks on writing. */
  hold(held: boolean): void;
  hangUp(): void;
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function requireRunnable(program: string): void {
  if (process.platform === "win32") throw new RecorderError("recording needs Linux or macOS");
  const folders = program.includes("/") ? [""] : (process.env.PATH ?? "/usr/bin:/bin").split(delimiter);
  if (folders.some((folder) => isExecutable(resolve(folder, program)))) return;
  throw new RecorderError(`cannot run ${JSON.stringify(program)}: there is no such program`);
}

/** node-pty closes the terminal soon after the command ends, whether or not all of its output has been read. */
function drainBeforeClosing(
  socket: Socket,
  fd: number,
  onOutput: (output: Buffer) => void,
  onClosed: () => void,
): void {
  const destroy = socket.destroy.bind(socket);
  socket.destroy = (error) => {
    if (socket.destroyed) return socket;
    // Each read comes out as a `data` event.
    while (socket.read() !== null);
    try {
      for (let drained = 0, length = 1; length > 0 && drained < MAX_DRAINED_BYTES; drained += length) {
        const buffer = Buffer.allocUnsafe(4096);
        length = readSync(fd, buffer);
        onOutput(buffer.subarray(0, length));
      }
    } catch {
      // EAGAIN or EIO: that was all.
    }
    onClosed();
    return destroy(error);
  };
}

export async function openPty(
  [program, ...args]: readonly string[],
  { size, env, onOutput }: { size: TerminalSize; env: Record<string, string>; onOutput(output: Buffer): void },
): Promise<Pty> {
  const { spawn } = await import("@lydell/node-pty");
  const name = process.env.TERM || "xterm-256color";
  const child = spawn(program!, args, { name, cols: size.columns, rows: size.rows, env: { ...process.env, ...env } });
  const { _socket: socket, fd } = child as unknown as { _socket: Socket; fd: number };
  // The default encoding tells the terminal that input is UTF-8. Latin-1 then keeps the output byte for byte.
  socket.setEncoding("latin1");
  child.onData((text) => onOutput(Buffer.from(text, "latin1")));
  let open = true;
  drainBeforeClosing(socket, fd, onOutput, () => (open = false));

  const signalGroup = (signal: NodeJS.Signals): void => {
    try {
      process.kill(-child.pid, signal);
    } catch {
      // It has ended already.
    }
  };
  let hungUp = false;
  const ended = new Promise<number>((done) =>
    child.onExit(({ exitCode, signal }) => done(signal ? 128 + signal : exitCode)),
  );
  return {
    exited: ended.finally(() => hungUp && signalGroup("SIGKILL")),
    // node-pty's own write would spin on a full terminal, and so never read the output that keeps it full.
    async write(input) {
      for (let written = 0; open && written < input.length;) {
        try {
          written += writeSync(fd, input, written);
        } catch (error) {
          if (codeOf(error) !== "EAGAIN") return;
          await sleep(10);
        }
      }
    },
    resize: ({ columns, rows }) => void (open && child.resize(columns, rows)),
    hold: (held) => void (held ? child.pause() : child.resume()),
    hangUp() {
      if (hungUp) return;
      hungUp = true;
      signalGroup("SIGHUP");
      const timer = setTimeout(() => signalGroup("SIGKILL"), HANG_UP_GRACE_MS);
      void ended.then(() => clearTimeout(timer));
    },
  };
}
