import { readFileSync } from 'node:fs'
import type pg from 'pg'
import { type Random, seededRandom, uniform, zipf } from '../shop/random.js'
import { inBlog } from './install.js'

export const SIZES = { users: 1000, posts: 2000, comments: 6000, tags: 50, likes: 8000, follows: 5000 }
export const BODY = 'Some words about nothing much. '.repeat(40)

/** Ids from 1, by Zipf's law. The ranks are scattered, so that the popular rows are not the oldest. */
function popular(count: number, stride: number): (random: Random) => number {
  const draw = zipf(count)
  return (random) => 1 + ((draw(random) * stride) % count)
}

export const popularPost = popular(SIZES.posts, 761)
export const popularTag = popular(SIZES.tags, 7)
/** Those who are read and followed most are not those who read most. */
export const popularUser = popular(SIZES.users, 383)
export const activeUser = popular(SIZES.users, 617)
const anyUser = (random: Random): number => 1 + uniform(random, SIZES.users)

export async function createBlog(client: pg.Client): Promise<void> {
  const random = seededRandom(0)
  const insert = (into: string, count: number, list: string, ...draws: ((random: Random) => number)[]) =>
    client.query(
      `INSERT INTO ${into} SELECT ${list} FROM unnest($1::int[], $2::int[]) WITH ORDINALITY AS drawn (a, b, n)
      ON CONFLICT DO NOTHING`,
      [0, 1].map((place) => Array.from({ length: count }, () => draws[place]?.(random))),
    )
  const time = `timestamp '2020-01-01' + n * interval '1 hour'`
  const { users, posts, comments, tags, likes, follows } = SIZES

  await client.query(readFileSync(inBlog('tables.sql'), 'utf8'))
  await insert('"User" (email, username, password, bio)', users, `n || '@example.com', 'user' || n, md5(n::text), 'Hi'`)
  await insert('"Tag" (name)', tags, `'tag' || n`)
  const post = `'post' || n, 'Title ' || n, '${BODY}', ${time}, ${time}, a`
  await insert('"Post" (slug, title, body, "createdAt", "updatedAt", "authorId")', posts, post, popularUser)
  const comment = `'Comment ' || n, ${time}, a, b`
  await insert('"Comment" (body, "createdAt", "postId", "authorId")', comments, comment, popularPost, anyUser)
  await insert('"_PostToTag"', 3 * posts, `1 + n % ${posts}, a`, popularTag)
  await insert('"_Likes"', likes, 'a, b', popularPost, anyUser)
  // Prisma has the follower in B for the field whose name sorts first.
  await insert('"_Follows"', follows, 'a, b', popularUser, anyUser)
  await client.query('VACUUM ANALYZE')
}
