import { type Random, seededRandom } from '../shop/random.js'
import { activeUser, BODY, popularPost, popularTag, popularUser } from './data.js'

export interface Request {
  /** For a read, the blog's method that answers it. */
  readonly kind: string
  readonly method: string
  readonly path: string
  readonly user: number | undefined
  readonly body?: object | undefined
}

type Maker = (random: Random, serial: number) => [method: string, path: string, body?: object]

const post = (random: Random): string => `/posts/post${popularPost(random)}`
const user = (random: Random): string => `/users/user${popularUser(random)}`
const tag = (random: Random): string => `tag${popularTag(random)}`
const onOrOff = (random: Random): string => (random() < 0.8 ? 'PUT' : 'DELETE')

/** With the share of each in 100 requests. */
export const READS: Record<string, [share: number, Maker]> = {
  post: [35, (random) => ['GET', post(random)]],
  comments: [20, (random) => ['GET', `${post(random)}/comments`]],
  byTag: [10, (random) => ['GET', `/tags/${tag(random)}/posts`]],
  byAuthor: [8, (random) => ['GET', `${user(random)}/posts`]],
  feed: [7, () => ['GET', '/feed']],
  profile: [10, (random) => ['GET', user(random)]],
  popularTags: [5, () => ['GET', '/tags']],
}

const WRITES: typeof READS = {
  like: [2, (random) => [onOrOff(random), `${post(random)}/like`]],
  comment: [1.2, (random, serial) => ['POST', `${post(random)}/comments`, { body: `Remark ${serial}` }]],
  follow: [0.5, (random) => [onOrOff(random), `${user(random)}/follow`]],
  publish: [0.4, (random, n) => ['POST', '/posts', { slug: `new${n}`, title: 'New', body: BODY, tags: [tag(random)] }]],
  editPost: [0.4, (random, serial) => ['PATCH', post(random), { title: `Edit ${serial}` }]],
  editProfile: [0.3, (_, serial) => ['PATCH', '/profile', { bio: `Edit ${serial}` }]],
  signUp: [0.2, (_, n) => ['POST', '/users', { email: `new${n}@example.com`, username: `new${n}`, password: 'x' }]],
}

/** With the feed, which needs a user, that makes 30% of the reads. */
const SIGNED_IN = 0.25
const MIX = Object.entries({ ...READS, ...WRITES }).flatMap(([kind, [share, make]]) =>
  Array.from({ length: Math.round(share * 10) }, () => ({ kind, make })),
)

export const isRead = ({ method }: Request): boolean => method === 'GET'

/** The same for every row of the table. */
export function requests(length: number): Request[] {
  const random = seededRandom(1)
  return Array.from({ length }, (_, serial) => {
    const { kind, make } = MIX[Math.floor(random() * MIX.length)] as (typeof MIX)[number]
    const [method, path, body] = make(random, serial)
    const isSignedIn = method !== 'GET' || kind === 'feed' || random() < SIGNED_IN
    return { kind, method, path, body, user: isSignedIn ? activeUser(random) : undefined }
  })
}
