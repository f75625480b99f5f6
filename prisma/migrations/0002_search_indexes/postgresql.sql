-- CreateIndex
CREATE INDEX "Recording_searchable_id_idx" ON "Recording"("searchable", "id");
