-- CreateTable
CREATE TABLE "AuditEvent" (
    "seq" SERIAL NOT NULL,
    "position" BIGINT NOT NULL,
    "fingerprint" TEXT NOT NULL,
    "event" TEXT NOT NULL,
    "body" TEXT NOT NULL,

    CONSTRAINT "AuditEvent_pkey" PRIMARY KEY ("seq")
);

-- CreateTable
CREATE TABLE "AuditFacet" (
    "field" TEXT NOT NULL,
    "value" TEXT NOT NULL,
    "count" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "AuditFacet_pkey" PRIMARY KEY ("field","value")
);

-- CreateTable
CREATE TABLE "Account" (
    "name" TEXT NOT NULL,
    "revision" TEXT NOT NULL,
    "roles" JSONB NOT NULL,
    "traits" JSONB NOT NULL,
    "passwordHash" TEXT,
    "connector" TEXT NOT NULL,
    "subject" TEXT,
    "expiresAt" TIMESTAMP(3),
    "createdAt" TIMESTAMP(3) NOT NULL,
    "createdBy" TEXT NOT NULL,
    "signedInAt" TIMESTAMP(3),

    CONSTRAINT "Account_pkey" PRIMARY KEY ("name")
);

-- CreateTable
CREATE TABLE "Credential" (
    "id" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "user" TEXT NOT NULL,
    "accountName" TEXT,
    "label" TEXT NOT NULL,
    "address" TEXT,
    "createdAt" TIMESTAMP(3) NOT NULL,
    "createdBy" TEXT NOT NULL,
    "usedAt" TIMESTAMP(3),
    "expiresAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Credential_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "AccountLink" (
    "hash" TEXT NOT NULL,
    "accountName" TEXT,
    "createdBy" TEXT NOT NULL,
    "expiresAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "AccountLink_pkey" PRIMARY KEY ("hash")
);

-- CreateTable
CREATE TABLE "SignInThrottle" (
    "key" TEXT NOT NULL,
    "attempts" INTEGER NOT NULL,
    "resetsAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "SignInThrottle_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "ClusterPart" (
    "name" TEXT NOT NULL,
    "failing" BOOLEAN NOT NULL,
    "detail" TEXT,
    "lastSuccessAt" TIMESTAMP(3),
    "lastError" TEXT,
    "lastErrorAt" TIMESTAMP(3),

    CONSTRAINT "ClusterPart_pkey" PRIMARY KEY ("name")
);

-- CreateTable
CREATE TABLE "ClusterLink" (
    "id" INTEGER NOT NULL,
    "active" BOOLEAN NOT NULL,
    "name" TEXT,
    "version" TEXT,

    CONSTRAINT "ClusterLink_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ClusterCopy" (
    "kind" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "base" TEXT,
    "agreed" TEXT,
    "current" TEXT,
    "problem" TEXT,

    CONSTRAINT "ClusterCopy_pkey" PRIMARY KEY ("kind","name")
);

-- CreateTable
CREATE TABLE "FeedFile" (
    "source" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "version" TEXT NOT NULL,
    "offset" DOUBLE PRECISION NOT NULL DEFAULT 0,
    "problem" TEXT,

    CONSTRAINT "FeedFile_pkey" PRIMARY KEY ("source","key")
);

-- CreateTable
CREATE TABLE "CollectedSession" (
    "sid" TEXT NOT NULL,
    "ended" BOOLEAN NOT NULL DEFAULT false,
    "lastEventAt" TIMESTAMP(3),
    "digest" TEXT,

    CONSTRAINT "CollectedSession_pkey" PRIMARY KEY ("sid")
);

-- CreateTable
CREATE TABLE "CollectedEvent" (
    "id" SERIAL NOT NULL,
    "sid" TEXT NOT NULL,
    "ei" INTEGER NOT NULL,
    "part" BYTEA NOT NULL,
    "encrypted" BOOLEAN NOT NULL,

    CONSTRAINT "CollectedEvent_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Forwarder" (
    "owner" TEXT NOT NULL,
    "id" TEXT NOT NULL,
    "report" TEXT NOT NULL,
    "reportedAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Forwarder_pkey" PRIMARY KEY ("owner","id")
);

-- CreateTable
CREATE TABLE "Job" (
    "id" SERIAL NOT NULL,
    "type" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "input" TEXT NOT NULL,
    "runAt" TIMESTAMP(3),
    "lease" TEXT,
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "again" BOOLEAN NOT NULL DEFAULT false,
    "error" TEXT,

    CONSTRAINT "Job_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "LockTarget" (
    "lock" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "endsAt" DOUBLE PRECISION NOT NULL,
    "deleteAt" DOUBLE PRECISION,

    CONSTRAINT "LockTarget_pkey" PRIMARY KEY ("lock","key")
);

-- CreateTable
CREATE TABLE "Recording" (
    "id" SERIAL NOT NULL,
    "sid" TEXT NOT NULL,
    "state" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "user" TEXT NOT NULL,
    "target" TEXT NOT NULL,
    "labels" TEXT NOT NULL,
    "session" TEXT NOT NULL,
    "startedAt" TIMESTAMP(3) NOT NULL,
    "durationMs" DOUBLE PRECISION NOT NULL,
    "outputBytes" DOUBLE PRECISION NOT NULL,
    "eventCount" DOUBLE PRECISION NOT NULL,
    "digest" TEXT NOT NULL,
    "damage" TEXT NOT NULL,
    "storageUri" TEXT,
    "key" TEXT NOT NULL,
    "encrypted" BOOLEAN NOT NULL,
    "searchable" BOOLEAN NOT NULL DEFAULT false,
    "layout" TEXT,
    "failure" TEXT,
    "storedAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Recording_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "RecordingText" (
    "recordingId" INTEGER NOT NULL,
    "block" INTEGER NOT NULL,
    "times" TEXT NOT NULL,
    "text" TEXT NOT NULL,

    CONSTRAINT "RecordingText_pkey" PRIMARY KEY ("recordingId","block")
);

-- CreateTable
CREATE TABLE "Resource" (
    "kind" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "revision" TEXT NOT NULL,
    "body" TEXT NOT NULL,
    "source" TEXT,
    "title" TEXT NOT NULL,
    "search" TEXT NOT NULL,
    "preset" BOOLEAN NOT NULL,
    "updatedAt" TIMESTAMP(3) NOT NULL,
    "updatedBy" TEXT NOT NULL,

    CONSTRAINT "Resource_pkey" PRIMARY KEY ("kind","name")
);

-- CreateTable
CREATE TABLE "ResourceVersion" (
    "id" SERIAL NOT NULL,
    "kind" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "revision" TEXT NOT NULL,
    "action" TEXT NOT NULL,
    "body" TEXT NOT NULL,
    "source" TEXT,
    "at" TIMESTAMP(3) NOT NULL,
    "by" TEXT NOT NULL,

    CONSTRAINT "ResourceVersion_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Secret" (
    "owner" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "sealed" TEXT NOT NULL,

    CONSTRAINT "Secret_pkey" PRIMARY KEY ("owner","name")
);

-- CreateTable
CREATE TABLE "SsoRequest" (
    "id" TEXT NOT NULL,
    "stateHash" TEXT NOT NULL,
    "ticketHash" TEXT,
    "browserHash" TEXT,
    "sealed" TEXT,
    "testedBy" TEXT,
    "report" TEXT,
    "expiresAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "SsoRequest_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "SigningKey" (
    "id" SERIAL NOT NULL,
    "publicJwk" TEXT NOT NULL,
    "expiresAt" TIMESTAMP(3),

    CONSTRAINT "SigningKey_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Summary" (
    "recordingId" INTEGER NOT NULL,
    "state" TEXT NOT NULL,
    "reason" TEXT,
    "policy" TEXT,
    "model" TEXT,
    "digest" TEXT NOT NULL,
    "startedAt" TIMESTAMP(3) NOT NULL,
    "finishedAt" TIMESTAMP(3),
    "risk" TEXT,
    "needsReview" BOOLEAN NOT NULL DEFAULT false,
    "title" TEXT,
    "text" TEXT,
    "encrypted" BOOLEAN NOT NULL DEFAULT false,
    "sample" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "Summary_pkey" PRIMARY KEY ("recordingId")
);

-- CreateTable
CREATE TABLE "ModelUsage" (
    "model" TEXT NOT NULL,
    "day" TEXT NOT NULL,
    "tokens" DOUBLE PRECISION NOT NULL,
    "requests" INTEGER NOT NULL,
    "reserved" DOUBLE PRECISION NOT NULL,
    "reservedUntil" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "ModelUsage_pkey" PRIMARY KEY ("model","day")
);

-- CreateTable
CREATE TABLE "RecordingKey" (
    "id" SERIAL NOT NULL,
    "fingerprint" TEXT NOT NULL,
    "sealed" TEXT NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "RecordingKey_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Upload" (
    "sid" TEXT NOT NULL,
    "owner" TEXT NOT NULL,
    "ticket" TEXT,
    "session" TEXT NOT NULL,
    "startedAt" TIMESTAMP(3) NOT NULL,
    "expiresAt" TIMESTAMP(3) NOT NULL,
    "closed" BOOLEAN NOT NULL DEFAULT false,
    "ended" BOOLEAN NOT NULL DEFAULT false,
    "lastIndex" INTEGER NOT NULL DEFAULT -1,
    "prints" INTEGER NOT NULL DEFAULT 0,
    "outputBytes" DOUBLE PRECISION NOT NULL DEFAULT 0,
    "firstPrintMs" DOUBLE PRECISION,

    CONSTRAINT "Upload_pkey" PRIMARY KEY ("sid")
);

-- CreateTable
CREATE TABLE "UploadSlice" (
    "sid" TEXT NOT NULL,
    "lastIndex" INTEGER NOT NULL,
    "endOffset" DOUBLE PRECISION NOT NULL,
    "encrypted" BOOLEAN NOT NULL,
    "part" BYTEA,
    "key" TEXT,

    CONSTRAINT "UploadSlice_pkey" PRIMARY KEY ("sid","lastIndex")
);

-- CreateIndex
CREATE UNIQUE INDEX "AuditEvent_position_key" ON "AuditEvent"("position");

-- CreateIndex
CREATE UNIQUE INDEX "AuditEvent_fingerprint_key" ON "AuditEvent"("fingerprint");

-- CreateIndex
CREATE UNIQUE INDEX "Credential_hash_key" ON "Credential"("hash");

-- CreateIndex
CREATE INDEX "Credential_user_idx" ON "Credential"("user");

-- CreateIndex
CREATE INDEX "Credential_accountName_idx" ON "Credential"("accountName");

-- CreateIndex
CREATE INDEX "Credential_expiresAt_idx" ON "Credential"("expiresAt");

-- CreateIndex
CREATE INDEX "SignInThrottle_resetsAt_idx" ON "SignInThrottle"("resetsAt");

-- CreateIndex
CREATE INDEX "CollectedSession_lastEventAt_idx" ON "CollectedSession"("lastEventAt");

-- CreateIndex
CREATE UNIQUE INDEX "CollectedEvent_sid_ei_key" ON "CollectedEvent"("sid", "ei");

-- CreateIndex
CREATE INDEX "Job_type_runAt_idx" ON "Job"("type", "runAt");

-- CreateIndex
CREATE UNIQUE INDEX "Job_type_key_key" ON "Job"("type", "key");

-- CreateIndex
CREATE INDEX "LockTarget_key_endsAt_idx" ON "LockTarget"("key", "endsAt");

-- CreateIndex
CREATE INDEX "LockTarget_deleteAt_idx" ON "LockTarget"("deleteAt");

-- CreateIndex
CREATE UNIQUE INDEX "Recording_sid_key" ON "Recording"("sid");

-- CreateIndex
CREATE INDEX "Recording_startedAt_id_idx" ON "Recording"("startedAt", "id");

-- CreateIndex
CREATE INDEX "Recording_user_startedAt_idx" ON "Recording"("user", "startedAt");

-- CreateIndex
CREATE INDEX "Resource_kind_title_name_idx" ON "Resource"("kind", "title", "name");

-- CreateIndex
CREATE INDEX "ResourceVersion_kind_name_id_idx" ON "ResourceVersion"("kind", "name", "id");

-- CreateIndex
CREATE UNIQUE INDEX "SsoRequest_stateHash_key" ON "SsoRequest"("stateHash");

-- CreateIndex
CREATE UNIQUE INDEX "SsoRequest_ticketHash_key" ON "SsoRequest"("ticketHash");

-- CreateIndex
CREATE INDEX "SsoRequest_expiresAt_idx" ON "SsoRequest"("expiresAt");

-- CreateIndex
CREATE INDEX "Summary_risk_idx" ON "Summary"("risk");

-- CreateIndex
CREATE UNIQUE INDEX "RecordingKey_fingerprint_key" ON "RecordingKey"("fingerprint");

-- AddForeignKey
ALTER TABLE "Credential" ADD CONSTRAINT "Credential_accountName_fkey" FOREIGN KEY ("accountName") REFERENCES "Account"("name") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "AccountLink" ADD CONSTRAINT "AccountLink_accountName_fkey" FOREIGN KEY ("accountName") REFERENCES "Account"("name") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "RecordingText" ADD CONSTRAINT "RecordingText_recordingId_fkey" FOREIGN KEY ("recordingId") REFERENCES "Recording"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Summary" ADD CONSTRAINT "Summary_recordingId_fkey" FOREIGN KEY ("recordingId") REFERENCES "Recording"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "UploadSlice" ADD CONSTRAINT "UploadSlice_sid_fkey" FOREIGN KEY ("sid") REFERENCES "Upload"("sid") ON DELETE CASCADE ON UPDATE CASCADE;
