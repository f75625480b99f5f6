-- Sort by code point, as SQLite does, whatever the database's locale.
ALTER TABLE "Resource" ALTER COLUMN "name" TYPE TEXT COLLATE "C", ALTER COLUMN "title" TYPE TEXT COLLATE "C";
