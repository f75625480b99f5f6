import { parseWebUrl } from "@/lib/common/urls";
import { isServiceError, ServiceError } from "@/lib/server/errors";

/** What `s3://bucket/prefix` and `gs://bucket/prefix` have in common. */
export interface Bucket {
  name: string;
  /** Empty, or ending in `/`. */
  prefix: string;
  /** Another server than the provider's own. */
  endpoint?: string;
}

function endpointOf({ searchParams }: URL): string | undefined {
  const given = searchParams.get("endpoint");
  if (!given) return undefined;
  const scheme = searchParams.get("insecure") === "true" ? "http" : "https";
  const url = parseWebUrl(given.includes("://") ? given : `${scheme}://${given}`);
  if (url) return url.href.replace(/\/$/, "");
  throw new ServiceError("invalid", "the storage's endpoint must be a host or an http(s) URL");
}

/** A misspelt parameter is refused, as without its `endpoint` a URI would send recordings somewhere else. */
export function bucketOf(url: URL, parameters: readonly string[]): Bucket {
  if (!url.hostname || url.username || url.password || url.port) {
    throw new ServiceError("invalid", `write the storage as ${url.protocol}//bucket/prefix, with no credentials`);
  }
  const known = ["endpoint", "insecure", ...parameters];
  const unknown = [...url.searchParams.keys()].find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new ServiceError("invalid", `${url.protocol}// has no parameter "${unknown}"; it has ${known.join(", ")}`);
  }
  const path = decodeURIComponent(url.pathname).replace(/^\/+|\/+$/g, "");
  return { name: url.hostname, prefix: path && `${path}/`, endpoint: endpointOf(url) };
}

export function bucketFailure({ name }: Bucket, cause: unknown): ServiceError {
  if (isServiceError(cause)) return cause;
  const { message, code } = cause as NodeJS.ErrnoException;
  return new ServiceError("unavailable", `the bucket ${name} cannot be used: ${message || code}`, { cause });
}
