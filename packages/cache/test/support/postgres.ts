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
export function startPostgres(...args) {
  const settings = ['-U', 'wrap', '-A', 'trust', '-E', 'UTF8', '--no-locale', '--no-sync']
  return startFrom(['initdb', ...settings], args)
}

/** @param fill The program that makes the data directory, and its arguments. */
async function startFrom([fill, ...settings], args) {
  const directory = mkdtempSync(join(tmpdir(), 'wrap-postgres-'))
  const options = { cwd: directory, stdio: 'ignore' }
  // It refuses to run as root.
  if (process.getuid() === 0) {
    const [uid, gid] = ['-u', '-g'].map((flag) => Number(execFileSync('id', [flag, 'postgres'])))
    chownSync(directory, uid, gid)
    Object.assign(options, { uid, gid })
  }
  const port = `${await freePort()}`
  const address = ['-h', '127.0.0.1', '-p', port]
  const succeeds = async (name, ...rest) => (await once(spawn(program(name), rest, options), 'exit'))[0] === 0
  if (!(await succeeds(fill, '-D', directory, ...settings))) throw new Error(`${fill} failed`)
  let server

  const postgres = {
    port: Number(port),
    url: `postgresql://wrap@127.0.0.1:${port}/postgres`,
    async start() {
      server = spawn(program('postgres'), ['-D', directory, ...address, '-k', directory, '-F', ...args], options)
      await until('PostgreSQL has started', () => succeeds('pg_isready', ...address))
      return postgres
    },
    /** `SIGTERM` waits for clients to leave, `SIGINT` sends them away, and `SIGQUIT` is a crash. */
    async stop(signal) {
      if (server.kill(signal)) await once(server, 'exit')
    },
    startStandby: () =>
      startFrom(
        ['pg_basebackup', ...address, '-U', 'wrap', '--write-recovery-conf', '--checkpoint=fast', '--no-sync'],
        args,
      ),
    async dispose() {
      // pg's pool reports its end before its sockets have closed, and throws if the server hangs up on one.
      await postgres.stop('SIGTERM')
      rmSync(directory, { recursive: true, force: true })
    },
  }
  return postgres.start()
}
