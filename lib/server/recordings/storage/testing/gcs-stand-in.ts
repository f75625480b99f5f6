/** The part of Cloud Storage's JSON API that the SDK uses here: resumable uploads, downloads, listing and deleting. */
import { createHash } from "node:crypto";
import { createServer, type IncomingMessage } from "node:http";
import { CRC32C } from "@google-cloud/storage";
import { onTestFinished, vi } from "vitest";
import { collect } from "@/lib/recording/byte-reader";
import { listenOnLoopback } from "@/lib/testing/loopback";

type Answer = [status: number, body?: object, headers?: Record<string, string>];

const PAGE_SIZE = 2;
const failure = (code: number, message: string): Answer => [code, { error: { code, message, errors: [{ message }] } }];

function describeObject(name: string, bytes: Buffer) {
  const crc = new CRC32C();
  crc.update(bytes);
  const md5Hash = createHash("md5").update(bytes).digest("base64");
  return { name, size: String(bytes.length), updated: new Date().toISOString(), crc32c: crc.toString(), md5Hash };
}

function download(name: string, bytes: Buffer, range: string | undefined): Answer {
  const [, start, end] = /^bytes=(\d+)-(\d+)$/.exec(range ?? "")?.map(Number) ?? [];
  if (start >= bytes.length) return failure(416, "Requested range not satisfiable");
  if (range) return [206, bytes.subarray(start, end + 1)];
  const { crc32c, md5Hash } = describeObject(name, bytes);
  return [
    200,
    bytes,
    { "x-goog-hash": `crc32c=${crc32c},md5=${md5Hash}`, "x-goog-stored-content-encoding": "identity" },
  ];
}

/** With the bucket `sessions`, for the running test. */
export async function startGcs() {
  const objects = new Map<string, Buffer>();
  const uploads: { name: string; bytes: Buffer }[] = [];

  function continueUpload(id: number, contentRange: string, body: Buffer): Answer {
    const upload = uploads[id];
    const [, start = "0", total] = /^bytes (?:(\d+)-[-\d*]+|\*)\/(\d+|\*)$/.exec(contentRange)!;
    upload.bytes = Buffer.concat([upload.bytes.subarray(0, Number(start)), body]);
    if (total === "*" && body.length % 2 ** 18 !== 0) return failure(400, "A chunk must be a multiple of 256 KiB");
    if (total === "*") return [308, undefined, { range: `bytes=0-${upload.bytes.length - 1}` }];
    objects.set(upload.name, upload.bytes);
    return [200, describeObject(upload.name, upload.bytes)];
  }

  function list(query: URLSearchParams): Answer {
    const names = [...objects.keys()].filter((name) => name.startsWith(query.get("prefix") ?? "")).sort();
    const from = Number(query.get("pageToken"));
    const items = names.slice(from, from + PAGE_SIZE).map((name) => describeObject(name, objects.get(name)!));
    return [200, { items, nextPageToken: from + PAGE_SIZE < names.length ? String(from + PAGE_SIZE) : undefined }];
  }

  function answer({ method, url, headers }: IncomingMessage, body: Buffer): Answer {
    const { pathname, searchParams, origin } = new URL(url!, `http://${headers.host}`);
    const [, bucket, encoded] = /\/storage\/v1\/b\/([^/]+)\/o(?:\/(.+))?$/.exec(pathname) ?? [];
    if (bucket !== "sessions") return failure(404, "The specified bucket does not exist.");
    if (method === "PUT") return continueUpload(Number(searchParams.get("upload_id")), headers["content-range"]!, body);
    if (method === "POST") {
      const id = uploads.push({ name: searchParams.get("name")!, bytes: Buffer.alloc(0) }) - 1;
      return [200, undefined, { location: `${origin}${pathname}?uploadType=resumable&upload_id=${id}` }];
    }
    if (!encoded) return list(searchParams);
    const name = decodeURIComponent(encoded);
    if (!objects.has(name)) return failure(404, `No such object: ${bucket}/${name}`);
    if (method === "GET") return download(name, objects.get(name)!, headers.range);
    objects.delete(name);
    return [204];
  }

  const server = createServer(async (request, response) => {
    const received = await collect(request).catch(() => undefined);
    if (!received) return;
    const [status, body, headers] = answer(request, received);
    const isJson = body && !Buffer.isBuffer(body);
    response.writeHead(status, { ...(isJson && { "content-type": "application/json" }), ...headers });
    response.end(isJson ? JSON.stringify(body) : body);
  });
  const port = await listenOnLoopback(server);
  vi.stubEnv("METADATA_SERVER_DETECTION", "none");
  onTestFinished(() => void (server.close().closeAllConnections(), vi.unstubAllEnvs()));
  return { uri: (path: string) => `gs://${path}?endpoint=http://127.0.0.1:${port}` };
}
