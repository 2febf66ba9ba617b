// The queries are as Prisma's manual has them. All that is here for the cache's sake is `@Cache({ ttl })`.
import { Cache } from '@wrap/cache'
import type { Prisma, PrismaClient } from './generated/client.js'

/** The id of the user who is signed in. */
type Viewer = number | undefined

export interface Draft {
  readonly slug: string
  readonly title: string
  readonly body: string
  readonly tags: readonly string[]
}

const PAGE = 10
const ttl = '1h'

/** A relation's row for the viewer, if it has one. */
const ofViewer = (id: Viewer) => id !== undefined && ({ where: { id }, select: { id: true } } as const)

const author = (viewer: Viewer) => ({ select: { username: true, bio: true, followedBy: ofViewer(viewer) } }) as const

const aroundPost = (viewer: Viewer) =>
  ({
    author: author(viewer),
    tags: { select: { name: true }, orderBy: { name: 'asc' } },
    likedBy: ofViewer(viewer),
    _count: { select: { likedBy: true, comments: true } },
  }) as const

export class Blog {
  constructor(private readonly prisma: PrismaClient) {}

  @Cache({ ttl })
  async post(slug: string, viewer: Viewer): Promise<unknown> {
    return this.prisma.post.findUnique({ where: { slug }, include: aroundPost(viewer) })
  }

  @Cache({ ttl })
  async comments(slug: string, viewer: Viewer): Promise<unknown> {
    return this.prisma.comment.findMany({
      where: { post: { slug } },
      include: { author: author(viewer) },
      orderBy: { id: 'desc' },
      take: 2 * PAGE,
    })
  }

  @Cache({ ttl })
  async byTag(name: string, viewer: Viewer): Promise<unknown> {
    return this.list({ tags: { some: { name } } }, viewer)
  }

  @Cache({ ttl })
  async byAuthor(username: string, viewer: Viewer): Promise<unknown> {
    return this.list({ author: { username } }, viewer)
  }

  @Cache({ ttl })
  async feed(viewer: number): Promise<unknown> {
    return this.list({ author: { followedBy: { some: { id: viewer } } } }, viewer)
  }

  @Cache({ ttl })
  async profile(username: string, viewer: Viewer): Promise<unknown> {
    const _count = { select: { posts: true, followedBy: true, following: true } }
    return this.prisma.user.findUnique({ where: { username }, select: { ...author(viewer).select, _count } })
  }

  @Cache({ ttl })
  async popularTags(): Promise<unknown> {
    return this.prisma.tag.findMany({
      include: { _count: { select: { posts: true } } },
      orderBy: [{ posts: { _count: 'desc' } }, { name: 'asc' }],
      take: PAGE,
    })
  }

  async signUp(data: Prisma.UserCreateInput): Promise<unknown> {
    return this.prisma.user.create({ data, select: { id: true } })
  }

  async editProfile(id: number, bio: string): Promise<unknown> {
    return this.prisma.user.update({ where: { id }, data: { bio }, select: { bio: true } })
  }

  async follow(username: string, id: number, isOn: boolean): Promise<unknown> {
    const followedBy = isOn ? { connect: { id } } : { disconnect: { id } }
    return this.prisma.user.update({ where: { username }, data: { followedBy }, select: { username: true } })
  }

  async publish({ tags, ...draft }: Draft, authorId: number): Promise<unknown> {
    const connectOrCreate = tags.map((name) => ({ where: { name }, create: { name } }))
    return this.prisma.post.create({ data: { ...draft, authorId, tags: { connectOrCreate } } })
  }

  async editPost(slug: string, title: string): Promise<unknown> {
    return this.prisma.post.update({ where: { slug }, data: { title } })
  }

  async like(slug: string, id: number, isOn: boolean): Promise<unknown> {
    const likedBy = isOn ? { connect: { id } } : { disconnect: { id } }
    return this.prisma.post.update({ where: { slug }, data: { likedBy }, select: { slug: true } })
  }

  async comment(slug: string, id: number, body: string): Promise<unknown> {
    return this.prisma.comment.create({ data: { body, post: { connect: { slug } }, author: { connect: { id } } } })
  }

  private async list(where: Prisma.PostWhereInput, viewer: Viewer): Promise<unknown> {
    const { post } = this.prisma
    const [total, posts] = await this.prisma.$transaction([
      post.count({ where }),
      post.findMany({ where, omit: { body: true }, include: aroundPost(viewer), orderBy: { id: 'desc' }, take: PAGE }),
    ])
    return { total, posts }
  }
}
