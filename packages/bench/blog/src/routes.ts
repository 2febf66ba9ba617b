import type { IncomingMessage } from 'node:http'
import { json } from 'node:stream/consumers'
import type { Blog, Draft } from './blog.js'

type Body = Draft & Record<'email' | 'username' | 'password' | 'bio', string>

/** Answers `METHOD /collection/name/part`. The header `user` stands for a session. */
export async function route(blog: Blog, request: IncomingMessage): Promise<unknown> {
  const { method, url = '', headers } = request
  const [, collection, name = '', part] = url.split('/')
  const viewer = headers.user ? Number(headers.user) : undefined
  const user = viewer as number
  const body = (method === 'POST' || method === 'PATCH' ? await json(request) : undefined) as Body

  switch ([method, collection, name && ':name', part].filter(Boolean).join(' ')) {
    case 'GET posts :name':
      return blog.post(name, viewer)
    case 'GET posts :name comments':
      return blog.comments(name, viewer)
    case 'GET tags :name posts':
      return blog.byTag(name, viewer)
    case 'GET users :name posts':
      return blog.byAuthor(name, viewer)
    case 'GET feed':
      return blog.feed(user)
    case 'GET users :name':
      return blog.profile(name, viewer)
    case 'GET tags':
      return blog.popularTags()
    case 'POST users':
      return blog.signUp(body)
    case 'PATCH profile':
      return blog.editProfile(user, body.bio)
    case 'PUT users :name follow':
    case 'DELETE users :name follow':
      return blog.follow(name, user, method === 'PUT')
    case 'POST posts':
      return blog.publish(body, user)
    case 'PATCH posts :name':
      return blog.editPost(name, body.title)
    case 'PUT posts :name like':
    case 'DELETE posts :name like':
      return blog.like(name, user, method === 'PUT')
    case 'POST posts :name comments':
      return blog.comment(name, user, body.body)
    default:
      throw new Error(`There is no route for ${method} ${url}.`)
  }
}
