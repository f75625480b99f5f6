import { Readable } from "node:stream";
import type { ObjectCannedACL, PutObjectCommandInput } from "@aws-sdk/client-s3";
import { missingBlob, type BlobStorage } from "./blob-storage";
import { bucketFailure, bucketOf } from "./bucket";

/** Teleport's, so that its `audit_sessions_uri` can be copied. The last two have no effect. */
const PARAMETERS = [
  "region",
  "disablesse",
  "sse_kms_key",
  "acl",
  "use_fips_endpoint",
  "use_s3_virtual_style_addressing",
  "complete_initiators",
  "ignore_initiator",
];

function objectSettings(parameters: URLSearchParams): Partial<PutObjectCommandInput> {
  const kmsKey = parameters.get("disablesse") === "true" ? null : parameters.get("sse_kms_key");
  return {
    ACL: (parameters.get("acl") as ObjectCannedACL | null) ?? undefined,
    ...(kmsKey && { ServerSideEncryption: "aws:kms", SSEKMSKeyId: kmsKey }),
  };
}

export async function openS3(url: URL): Promise<BlobStorage> {
  const bucket = bucketOf(url, PARAMETERS);
  const { searchParams } = url;
  // Without credentials the SDK would ask the instance metadata service, which is for the admin to allow.
  process.env.AWS_EC2_METADATA_DISABLED ||= "true";
  // It warns about its own later versions, and this one is pinned.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = "true";
  const s3 = await import(/* turbopackIgnore: true */ "@aws-sdk/client-s3");
  const { Upload } = await import(/* turbopackIgnore: true */ "@aws-sdk/lib-storage");
  // Not every server that speaks S3 understands the checksums that the SDK would add.
  const checksums = bucket.endpoint ? "WHEN_REQUIRED" : "WHEN_SUPPORTED";
  const client = new s3.S3Client({
    region: searchParams.get("region") || process.env.AWS_REGION || "us-east-1",
    followRegionRedirects: true,
    defaultsMode: "standard",
    endpoint: bucket.endpoint,
    forcePathStyle: Boolean(bucket.endpoint) && searchParams.get("use_s3_virtual_style_addressing") !== "true",
    useFipsEndpoint: searchParams.get("use_fips_endpoint") === "true",
    requestChecksumCalculation: checksums,
    responseChecksumValidation: checksums,
    requestHandler: { connectionTimeout: 10_000, socketTimeout: 120_000 },
  });
  const place = (key: string): { Bucket: string; Key: string } => ({ Bucket: bucket.name, Key: bucket.prefix + key });
  const fail = (cause: unknown): never => {
    throw bucketFailure(bucket, cause);
  };

  return {
    async put(key, content) {
      const params = { ...place(key), ...objectSettings(searchParams), Body: Readable.from(content) };
      await new Upload({ client, params, queueSize: 2 }).done().catch(fail);
    },
    async *read(key, range) {
      if (range && range.end <= range.start) return;
      try {
        const Range = range && `bytes=${range.start}-${range.end - 1}`;
        yield* (await client.send(new s3.GetObjectCommand({ ...place(key), Range }))).Body as Readable;
      } catch (cause) {
        const { name } = cause as Error;
        if (name !== "InvalidRange") throw name === "NoSuchKey" ? missingBlob(key, cause) : fail(cause);
      }
    },
    async delete(key) {
      await client.send(new s3.DeleteObjectCommand(place(key))).catch(fail);
    },
    async *list() {
      try {
        for await (const page of s3.paginateListObjectsV2({ client }, { Bucket: bucket.name, Prefix: bucket.prefix })) {
          for (const { Key = "", Size = 0, LastModified = new Date(0) } of page.Contents ?? [])
            yield { key: Key.slice(bucket.prefix.length), size: Size, modifiedAt: LastModified };
        }
      } catch (cause) {
        fail(cause);
      }
    },
  };
}
