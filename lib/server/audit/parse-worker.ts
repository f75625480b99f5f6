// The program of `ParseThread`.
import { parentPort } from "node:worker_threads";
import { Calls } from "@/lib/server/threads/calls";
import type { LogRecord } from "./log-records";
import { parseRecords } from "./parse-records";

new Calls<never, LogRecord[]>(parentPort!, async (records) => parseRecords(records));
