-- The tables of schema.prisma. Prisma's own migrations need an engine that it downloads.
CREATE TABLE "User" (
  id serial PRIMARY KEY,
  email text NOT NULL UNIQUE,
  username text NOT NULL UNIQUE,
  password text NOT NULL,
  bio text
);

CREATE TABLE "Post" (
  id serial PRIMARY KEY,
  slug text NOT NULL UNIQUE,
  title text NOT NULL,
  body text NOT NULL,
  "createdAt" timestamp(3) NOT NULL DEFAULT current_timestamp,
  "updatedAt" timestamp(3) NOT NULL,
  "authorId" int NOT NULL REFERENCES "User"
);
CREATE INDEX ON "Post" ("authorId");

CREATE TABLE "Comment" (
  id serial PRIMARY KEY,
  body text NOT NULL,
  "createdAt" timestamp(3) NOT NULL DEFAULT current_timestamp,
  "postId" int NOT NULL REFERENCES "Post",
  "authorId" int NOT NULL REFERENCES "User"
);
CREATE INDEX ON "Comment" ("postId");

CREATE TABLE "Tag" (id serial PRIMARY KEY, name text NOT NULL UNIQUE);

CREATE TABLE "_Likes" (
  "A" int NOT NULL REFERENCES "Post" ON DELETE CASCADE,
  "B" int NOT NULL REFERENCES "User" ON DELETE CASCADE,
  PRIMARY KEY ("A", "B")
);
CREATE INDEX ON "_Likes" ("B");

CREATE TABLE "_Follows" (
  "A" int NOT NULL REFERENCES "User" ON DELETE CASCADE,
  "B" int NOT NULL REFERENCES "User" ON DELETE CASCADE,
  PRIMARY KEY ("A", "B")
);
CREATE INDEX ON "_Follows" ("B");

CREATE TABLE "_PostToTag" (
  "A" int NOT NULL REFERENCES "Post" ON DELETE CASCADE,
  "B" int NOT NULL REFERENCES "Tag" ON DELETE CASCADE,
  PRIMARY KEY ("A", "B")
);
CREATE INDEX ON "_PostToTag" ("B");
