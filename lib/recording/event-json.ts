import { isPrint, type PrintEvent, type SessionEvent } from "./event";

/** Integers past 2^53 are `bigint`s, and only ever stand at an event's top level. */
function withBigIntegers(fields: Record<string, unknown>): string {
  const members = Object.entries(fields)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${JSON.stringify(key)}:${typeof value === "bigint" ? value : JSON.stringify(value)}`);
  return `{${members.join(",")}}`;
}

let lastCluster: unknown;
let lastClusterJson = "";

/** Nearly all events are prints from Teleport's stream, which have just these keys. */
function printToJson(print: PrintEvent): string {
  const { ei, time, cluster_name: cluster, ci, bytes, ms, offset } = print;
  if (!cluster || Object.keys(print).length > 9) return JSON.stringify({ ...print, output: undefined });
  if (cluster !== lastCluster) [lastCluster, lastClusterJson] = [cluster, JSON.stringify(cluster)];
  const head = `{"ei":${ei},"event":"print","time":${JSON.stringify(time)},"cluster_name":${lastClusterJson}`;
  return `${head},"ci":${ci},"bytes":${bytes},"ms":${ms},"offset":${offset}}`;
}

/** One line, as `tsh play --format=json` prints it. */
export function eventToJson(event: SessionEvent): string {
  if (isPrint(event)) return printToJson(event);
  return Object.values(event).some((value) => typeof value === "bigint")
    ? withBigIntegers(event)
    : JSON.stringify(event);
}
