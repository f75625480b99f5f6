import { escapeControls } from "@/lib/resources/diagnostic";
import { isPrint, type PrintEvent, type SessionEvent } from "./event";
import { eventToJson } from "./event-json";

const PLAIN_TIME = /^[\dTZ:.-]{20,30}$/;
const ZERO = "0".charCodeAt(0);
/** Of a print's line, without its cluster's name. */
const LONGEST_PRINT_BYTES = 256;

const EI = Buffer.from('{"ei":');
const TIME = Buffer.from(',"event":"print","time":"');
const BYTES = Buffer.from(',"bytes":');
const MS = Buffer.from(',"ms":');
const OFFSET = Buffer.from(',"offset":');
const END = Buffer.from("}\n");

/** A print as Teleport's stream has it. Those of other formats have no cluster, and may have other keys. */
function isUsualPrint(event: SessionEvent): event is PrintEvent {
  return isPrint(event) && "cluster_name" in event && !event.uid && !event.code && PLAIN_TIME.test(event.time);
}

/**
 * Events as lines of JSON, fit for a terminal. Nearly all are prints with the same few keys, and those are written
 * byte by byte: as strings they would cost more than inflating them does.
 */
export class JsonLines {
  #bytes = Buffer.allocUnsafeSlow(2 ** 18);
  #length = 0;
  #cluster: unknown;
  #afterTime = Buffer.from('","ci":');

  of(events: readonly SessionEvent[]): Buffer {
    this.#length = 0;
    for (const event of events) {
      if (isUsualPrint(event)) this.#print(event);
      else this.#line(escapeControls(eventToJson(event)));
    }
    return Buffer.from(this.#bytes.subarray(0, this.#length));
  }

  #reserve(count: number): void {
    if (this.#length + count > this.#bytes.length)
      this.#bytes = Buffer.concat([this.#bytes], 2 * (this.#length + count));
  }

  #line(json: string): void {
    this.#reserve(3 * json.length + 1);
    this.#length += this.#bytes.write(`${json}\n`, this.#length);
  }

  #print({ ei, time, cluster_name: cluster, ci, bytes, ms, offset }: PrintEvent): void {
    if (cluster !== this.#cluster) {
      this.#cluster = cluster;
      this.#afterTime = Buffer.from(
        `"${cluster === undefined ? "" : `,"cluster_name":${escapeControls(JSON.stringify(cluster))}`},"ci":`,
      );
    }
    this.#reserve(LONGEST_PRINT_BYTES + this.#afterTime.length);
    this.#member(EI, ei);
    this.#copy(TIME);
    this.#ascii(time);
    this.#member(this.#afterTime, ci);
    this.#member(BYTES, bytes);
    this.#member(MS, ms);
    this.#member(OFFSET, offset);
    this.#copy(END);
  }

  #copy(source: Buffer): void {
    const bytes = this.#bytes;
    const start = this.#length;
    for (let index = 0; index < source.length; index++) bytes[start + index] = source[index]!;
    this.#length += source.length;
  }

  #ascii(text: string): void {
    const bytes = this.#bytes;
    const start = this.#length;
    for (let index = 0; index < text.length; index++) bytes[start + index] = text.charCodeAt(index);
    this.#length += text.length;
  }

  #member(key: Buffer, count: number): void {
    this.#copy(key);
    if (count < 0 || (count | 0) !== count) return this.#ascii(String(count));
    let digits = 1;
    for (let limit = 10; count >= limit; limit *= 10) digits++;
    const start = this.#length;
    this.#length += digits;
    for (; digits > 0; count = (count / 10) | 0) this.#bytes[start + --digits] = ZERO + (count % 10);
  }
}
