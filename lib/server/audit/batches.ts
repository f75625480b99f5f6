import { type LogRecord, readRecords } from "./log-records";

export interface BatchSize {
  records: number;
  characters: number;
}

export interface Batch {
  records: LogRecord[];
  characters: number;
  /** False only for the last of a log. */
  isFull: boolean;
}

export async function* inBatches(input: AsyncIterable<Uint8Array>, most: BatchSize): AsyncGenerator<Batch> {
  let records: LogRecord[] = [];
  let characters = 0;
  for await (const read of readRecords(input)) {
    for (const record of read) {
      characters += record.text.length;
      if (records.push(record) < most.records && characters < most.characters) continue;
      yield { records, characters, isFull: true };
      [records, characters] = [[], 0];
    }
  }
  if (records.length > 0) yield { records, characters, isFull: false };
}
