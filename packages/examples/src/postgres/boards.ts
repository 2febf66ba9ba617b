import { Cache } from '@wrap/cache'
import type pg from 'pg'

/** No method names a key, a tag or an invalidation. */
export class Boards {
  constructor(private readonly pool: pg.Pool) {}

  /** The project's id reaches both tables of the join. It would not reach users or comments, so they have methods. */
  @Cache({ ttl: '5m' })
  async board(projectId: number): Promise<string> {
    const { rows } = await this.pool.query(
      `SELECT p.name, i.id, title, assignee_id FROM projects p JOIN issues i ON i.project_id = p.id
       WHERE p.id = $1 ORDER BY i.id`,
      [projectId],
    )
    const lines = rows.map(
      async ({ id, title, assignee_id }) => `${title} (${await this.name(assignee_id)}, ${await this.comments(id)})`,
    )
    return rows.length ? `${rows[0].name}: ${(await Promise.all(lines)).join('; ')}` : 'nothing'
  }

  @Cache({ ttl: '5m' })
  async name(userId: number | null): Promise<string> {
    const { rows } = await this.pool.query('SELECT name FROM users WHERE id = $1', [userId])
    return rows[0]?.name ?? 'nobody'
  }

  @Cache({ ttl: '5m' })
  async comments(issueId: number): Promise<string> {
    const { rows } = await this.pool.query('SELECT count(*) FROM comments WHERE issue_id = $1', [issueId])
    return `comments: ${rows[0].count}`
  }

  /** No equality narrows this, so any write to issues ends it. */
  @Cache({ ttl: '5m' })
  async search(word: string): Promise<string[]> {
    const { rows } = await this.pool.query('SELECT title FROM issues WHERE strpos(title, $1) > 0', [word])
    return rows.map(({ title }) => title)
  }
}
