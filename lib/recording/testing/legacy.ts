import { gzipSync } from "node:zlib";
import { pack } from "tar-stream";
import { collect } from "@/lib/recording/byte-reader";

export const LEGACY_SID = "0ddba11a-0000-4000-8000-000000000001";
export const LEGACY_OUTPUT = "$ uptime\r\nup 3 days\r\n";

const at = (ms: number) => new Date(Date.UTC(2017, 0, 1) + ms).toISOString();
const lines = (events: object[]) => events.map((event) => `${JSON.stringify(event)}\n`).join("");

const EVENTS = [
  {
    event: "session.start",
    time: at(0),
    ms: 0,
    offset: 0,
    sid: LEGACY_SID,
    user: "erin",
    login: "root",
    size: "80:25",
  },
  { event: "print", time: at(40), ms: 40, offset: 0, bytes: 10 },
  { event: "resize", time: at(500), ms: 500, offset: 10, sid: LEGACY_SID, size: "100:30" },
  { event: "print", time: at(900), ms: 900, offset: 10, bytes: 11 },
  { event: "session.end", time: at(1000), ms: 1000, offset: 21, sid: LEGACY_SID, user: "erin" },
];

/** The two files of Teleport 2.3. */
export const LEGACY_PAIR = {
  [`${LEGACY_SID}.session.log`]: lines(EVENTS),
  [`${LEGACY_SID}.session.bytes`]: LEGACY_OUTPUT,
};

/** The members of Teleport 4.3's archive, in no helpful order. */
export const LEGACY_MEMBERS = {
  [`${LEGACY_SID}-10.chunks.gz`]: gzipSync(LEGACY_OUTPUT.slice(10)),
  [`${LEGACY_SID}-10.events.gz`]: gzipSync(lines(EVENTS.slice(3))),
  [`${LEGACY_SID}.index`]: "{}\n",
  [`${LEGACY_SID}-0.session.command-events.gz`]: gzipSync(
    lines([{ event: "session.command", time: at(600), path: "/usr/bin/uptime" }]),
  ),
  [`${LEGACY_SID}-2.events.gz`]: gzipSync(lines(EVENTS.slice(2, 3))),
  [`${LEGACY_SID}-0.events.gz`]: gzipSync(lines(EVENTS.slice(0, 2))),
  [`${LEGACY_SID}-0.chunks.gz`]: gzipSync(LEGACY_OUTPUT.slice(0, 10)),
};

/** By a library, so that our own reader is checked against someone else's writer. */
export function tarOf(members: Record<string, string | Buffer>): Promise<Buffer> {
  const archive = pack();
  for (const [name, content] of Object.entries(members)) archive.entry({ name }, content);
  archive.finalize();
  return collect(archive);
}
