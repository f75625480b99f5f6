import { createWriteStream, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { collect } from "@/lib/recording/byte-reader";
import type { SessionEvent } from "@/lib/recording/event";
import { EventCounter } from "@/lib/recording/prints";
import { writeStream } from "@/lib/recording/stream/writer";

const PATHS = ["/", "/cart", "/checkout", "/search", "/api/v1/orders", "/static/app.js"];
const COMMANDS = ["ls -la", "systemctl status shop", "tail access.log", "df -h", "git pull", "docker ps"];

function seeded(seed: number): (below: number) => number {
  return (below) => Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * below);
}

function logLine(random: (below: number) => number, line: number): string {
  const id = [random(2 ** 32), random(2 ** 32)].map((half) => half.toString(16).padStart(8, "0")).join("");
  return `203.0.113.${random(255)} "GET ${PATHS[random(PATHS.length)]}" \x1b[32m200\x1b[0m ${random(90_000)} req=${id} line=${line}\r\n`;
}

export function benchSid(number: number): string {
  return `be0c0000-0000-4000-8000-${String(number).padStart(12, "0")}`;
}

/** A print every ten milliseconds. */
function* sessionOf(number: number, outputs: Iterable<string>): Generator<SessionEvent[]> {
  const counter = new EventCounter();
  const time = (ms: number): string => new Date(Date.UTC(2026, 0, 1) + number * 60_000 + ms).toISOString();
  const user = `user${number % 200}`;
  const fields = {
    sid: benchSid(number),
    cluster_name: "bench",
    user,
    login: "ubuntu",
    server_hostname: `web-${number % 500}`,
    server_labels: { env: number % 3 ? "prod" : "dev" },
  };
  let ms = 0;
  yield [{ ei: counter.nextIndex(), event: "session.start", time: time(0), size: "120:40", ...fields }];
  for (const output of outputs) {
    yield counter
      .prints(Buffer.from(output), { ms, time: time(ms) })
      .map((print) => ({ ...print, cluster_name: "bench" }));
    ms += 10;
  }
  yield [{ ei: counter.nextIndex(), event: "session.end", time: time(ms), participants: [user], ...fields }];
}

/** A web server's log in prints of about 1 KB, which is how a flood arrives from a real terminal. */
export async function writeFlood(path: string, number: number, megabytes: number): Promise<void> {
  const random = seeded(number);
  function* outputs(): Generator<string> {
    for (let [line, size] = [0, 0]; size < megabytes * 1e6;) {
      const output = Array.from({ length: 13 }, () => logLine(random, ++line)).join("");
      size += output.length;
      yield output;
    }
  }
  await pipeline(writeStream(sessionOf(number, outputs())), createWriteStream(path));
}

/** Ten commands and their output, about 4 KB. One session in a thousand runs `shred`. */
function shortSession(number: number): Generator<SessionEvent[]> {
  const random = seeded(number);
  const outputs = Array.from({ length: 10 }, (_, index) => {
    const command =
      number % 1000 === 7 && index === 5 ? "shred -u /var/log/auth.log" : COMMANDS[random(COMMANDS.length)];
    return `ubuntu@web:~$ ${command}\r\n${Array.from({ length: 5 }, (_, line) => logLine(random, line)).join("")}`;
  });
  return sessionOf(number, outputs);
}

export async function writeShortSessions(folder: string, count: number): Promise<void> {
  for (let number = 0; number < count; number++) {
    writeFileSync(join(folder, `${benchSid(number)}.tar`), await collect(writeStream(shortSession(number))));
  }
}
