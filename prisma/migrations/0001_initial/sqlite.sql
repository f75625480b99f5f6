-- CreateTable
CREATE TABLE "AuditEvent" (
    "seq" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "position" BIGINT NOT NULL,
    "fingerprint" TEXT NOT NULL,
    "event" TEXT NOT NULL,
    "body" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "AuditFacet" (
    "field" TEXT NOT NULL,
    "value" TEXT NOT NULL,
    "count" REAL NOT NULL,

    PRIMARY KEY ("field", "value")
);

-- CreateTable
CREATE TABLE "Account" (
    "name" TEXT NOT NULL PRIMARY KEY,
    "revision" TEXT NOT NULL,
    "roles" JSONB NOT NULL,
    "traits" JSONB NOT NULL,
    "passwordHash" TEXT,
    "connector" TEXT NOT NULL,
    "subject" TEXT,
    "expiresAt" DATETIME,
    "createdAt" DATETIME NOT NULL,
    "createdBy" TEXT NOT NULL,
    "signedInAt" DATETIME
);

-- CreateTable
CREATE TABLE "Credential" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "kind" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "user" TEXT NOT NULL,
    "accountName" TEXT,
    "label" TEXT NOT NULL,
    "address" TEXT,
    "createdAt" DATETIME NOT NULL,
    "createdBy" TEXT NOT NULL,
    "usedAt" DATETIME,
    "expiresAt" DATETIME NOT NULL,
    CONSTRAINT "Credential_accountName_fkey" FOREIGN KEY ("accountName") REFERENCES "Account" ("name") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "AccountLink" (
    "hash" TEXT NOT NULL PRIMARY KEY,
    "accountName" TEXT,
    "createdBy" TEXT NOT NULL,
    "expiresAt" DATETIME NOT NULL,
    CONSTRAINT "AccountLink_accountName_fkey" FOREIGN KEY ("accountName") REFERENCES "Account" ("name") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "SignInThrottle" (
    "key" TEXT NOT NULL PRIMARY KEY,
    "attempts" INTEGER NOT NULL,
    "resetsAt" DATETIME NOT NULL
);

-- CreateTable
CREATE TABLE "ClusterPart" (
    "name" TEXT NOT NULL PRIMARY KEY,
    "failing" BOOLEAN NOT NULL,
    "detail" TEXT,
    "lastSuccessAt" DATETIME,
    "lastError" TEXT,
    "lastErrorAt" DATETIME
);

-- CreateTable
CREATE TABLE "ClusterLink" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "active" BOOLEAN NOT NULL,
    "name" TEXT,
    "version" TEXT
);

-- CreateTable
CREATE TABLE "ClusterCopy" (
    "kind" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "base" TEXT,
    "agreed" TEXT,
    "current" TEXT,
    "problem" TEXT,

    PRIMARY KEY ("kind", "name")
);

-- CreateTable
CREATE TABLE "FeedFile" (
    "source" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "version" TEXT NOT NULL,
    "offset" REAL NOT NULL DEFAULT 0,
    "problem" TEXT,

    PRIMARY KEY ("source", "key")
);

-- CreateTable
CREATE TABLE "CollectedSession" (
    "sid" TEXT NOT NULL PRIMARY KEY,
    "ended" BOOLEAN NOT NULL DEFAULT false,
    "lastEventAt" DATETIME,
    "digest" TEXT
);

-- CreateTable
CREATE TABLE "CollectedEvent" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "sid" TEXT NOT NULL,
    "ei" INTEGER NOT NULL,
    "part" BLOB NOT NULL,
    "encrypted" BOOLEAN NOT NULL
);

-- CreateTable
CREATE TABLE "Forwarder" (
    "owner" TEXT NOT NULL,
    "id" TEXT NOT NULL,
    "report" TEXT NOT NULL,
    "reportedAt" DATETIME NOT NULL,

    PRIMARY KEY ("owner", "id")
);

-- CreateTable
CREATE TABLE "Job" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "type" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "input" TEXT NOT NULL,
    "runAt" DATETIME,
    "lease" TEXT,
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "again" BOOLEAN NOT NULL DEFAULT false,
    "error" TEXT
);

-- CreateTable
CREATE TABLE "LockTarget" (
    "lock" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "endsAt" REAL NOT NULL,
    "deleteAt" REAL,

    PRIMARY KEY ("lock", "key")
);

-- CreateTable
CREATE TABLE "Recording" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "sid" TEXT NOT NULL,
    "state" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "user" TEXT NOT NULL,
    "target" TEXT NOT NULL,
    "labels" TEXT NOT NULL,
    "session" TEXT NOT NULL,
    "startedAt" DATETIME NOT NULL,
    "durationMs" REAL NOT NULL,
    "outputBytes" REAL NOT NULL,
    "eventCount" REAL NOT NULL,
    "digest" TEXT NOT NULL,
    "damage" TEXT NOT NULL,
    "storageUri" TEXT,
    "key" TEXT NOT NULL,
    "encrypted" BOOLEAN NOT NULL,
    "searchable" BOOLEAN NOT NULL DEFAULT false,
    "layout" TEXT,
    "failure" TEXT,
    "storedAt" DATETIME NOT NULL
);

-- CreateTable
CREATE TABLE "RecordingText" (
    "recordingId" INTEGER NOT NULL,
    "block" INTEGER NOT NULL,
    "times" TEXT NOT NULL,
    "text" TEXT NOT NULL,

    PRIMARY KEY ("recordingId", "block"),
    CONSTRAINT "RecordingText_recordingId_fkey" FOREIGN KEY ("recordingId") REFERENCES "Recording" ("id") ON DELETE CASCADE ON UPDATE CASCADE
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
    "updatedAt" DATETIME NOT NULL,
    "updatedBy" TEXT NOT NULL,

    PRIMARY KEY ("kind", "name")
);

-- CreateTable
CREATE TABLE "ResourceVersion" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "kind" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "revision" TEXT NOT NULL,
    "action" TEXT NOT NULL,
    "body" TEXT NOT NULL,
    "source" TEXT,
    "at" DATETIME NOT NULL,
    "by" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "Secret" (
    "owner" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "sealed" TEXT NOT NULL,

    PRIMARY KEY ("owner", "name")
);

-- CreateTable
CREATE TABLE "SsoRequest" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "stateHash" TEXT NOT NULL,
    "ticketHash" TEXT,
    "browserHash" TEXT,
    "sealed" TEXT,
    "testedBy" TEXT,
    "report" TEXT,
    "expiresAt" DATETIME NOT NULL
);

-- CreateTable
CREATE TABLE "SigningKey" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "publicJwk" TEXT NOT NULL,
    "expiresAt" DATETIME
);

-- CreateTable
CREATE TABLE "Summary" (
    "recordingId" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "state" TEXT NOT NULL,
    "reason" TEXT,
    "policy" TEXT,
    "model" TEXT,
    "digest" TEXT NOT NULL,
    "startedAt" DATETIME NOT NULL,
    "finishedAt" DATETIME,
    "risk" TEXT,
    "needsReview" BOOLEAN NOT NULL DEFAULT false,
    "title" TEXT,
    "text" TEXT,
    "encrypted" BOOLEAN NOT NULL DEFAULT false,
    "sample" BOOLEAN NOT NULL DEFAULT false,
    CONSTRAINT "Summary_recordingId_fkey" FOREIGN KEY ("recordingId") REFERENCES "Recording" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "ModelUsage" (
    "model" TEXT NOT NULL,
    "day" TEXT NOT NULL,
    "tokens" REAL NOT NULL,
    "requests" INTEGER NOT NULL,
    "reserved" REAL NOT NULL,
    "reservedUntil" DATETIME NOT NULL,

    PRIMARY KEY ("model", "day")
);

-- CreateTable
CREATE TABLE "RecordingKey" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "fingerprint" TEXT NOT NULL,
    "sealed" TEXT NOT NULL,
    "createdAt" DATETIME NOT NULL
);

-- CreateTable
CREATE TABLE "Upload" (
    "sid" TEXT NOT NULL PRIMARY KEY,
    "owner" TEXT NOT NULL,
    "ticket" TEXT,
    "session" TEXT NOT NULL,
    "startedAt" DATETIME NOT NULL,
    "expiresAt" DATETIME NOT NULL,
    "closed" BOOLEAN NOT NULL DEFAULT false,
    "ended" BOOLEAN NOT NULL DEFAULT false,
    "lastIndex" INTEGER NOT NULL DEFAULT -1,
    "prints" INTEGER NOT NULL DEFAULT 0,
    "outputBytes" REAL NOT NULL DEFAULT 0,
    "firstPrintMs" REAL
);

-- CreateTable
CREATE TABLE "UploadSlice" (
    "sid" TEXT NOT NULL,
    "lastIndex" INTEGER NOT NULL,
    "endOffset" REAL NOT NULL,
    "encrypted" BOOLEAN NOT NULL,
    "part" BLOB,
    "key" TEXT,

    PRIMARY KEY ("sid", "lastIndex"),
    CONSTRAINT "UploadSlice_sid_fkey" FOREIGN KEY ("sid") REFERENCES "Upload" ("sid") ON DELETE CASCADE ON UPDATE CASCADE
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
