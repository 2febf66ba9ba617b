import { execFileSync, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { freePort, until } from './servers.js'

/** Debian keeps the server's programs off the PATH. */
const DEBIAN = '/usr/lib/postgresql'
/** `WRAP_POSTGRES_BIN` names the folder of another server's programs. */
const folder = process.env.WRAP_POSTGRES_BIN || (existsSync(DEBIAN) && join(DEBIAN, readdirSync(DEBIAN).at(-1), 'bin'))
export const program = (name) => (folder ? join(folder, name) : name)

/** In CI a missing server is no reason to skip: the tests run, and fail. */
export const skipPostgres = !!spawnSync(program('initdb'), ['--version']).error && !process.env.CI

/** A PostgreSQL server of the caller's own, on a free loopback port. */
export async function startPostgres(...args) {
  const directory = mkdtempSync(join(tmpdir(), 'wrap-postgres-'))
  const options = { cwd: directory, stdio: 'ignore' }
  // It refuses to run as root.
  if (process.getuid() === 0) {
    const [uid, gid] = ['-u', '-g'].map((flag) => Number(execFileSync('id', [flag, 'postgres'])))
    chownSync(directory, uid, gid)
    Object.assign(options, { uid, gid })
  }
  const port = `${await freePort()}`
  execFileSync(
    program('initdb'),
    ['-D', directory, '-U', 'wrap', '-A', 'trust', '-E', 'UTF8', '--no-locale', '--no-sync'],
    options,
  )
  const server = spawn(
    program('postgres'),
    ['-D', directory, '-h', '127.0.0.1', '-p', port, '-k', directory, '-F', ...args],
    options,
  )
  await until('PostgreSQL has started', async () => {
    const [status] = await once(spawn(program('pg_isready'), ['-h', '127.0.0.1', '-p', port], options), 'exit')
    return status === 0
  })

  return {
    url: `postgresql://wrap@127.0.0.1:${port}/postgres`,
    async dispose() {
      // SIGTERM waits for clients to leave. pg's pool reports its end before its sockets have closed, and throws if the
      // server hangs up on one.
      if (server.kill('SIGTERM')) await once(server, 'exit')
      rmSync(directory, { recursive: true, force: true })
    },
  }
}
