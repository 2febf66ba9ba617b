import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { freePort, skipRedis, startClusterNode, untilClusterIsUp } from '../support/servers.js'
import { watchedCache } from '../support/watched-cache.js'

test.skipIf(skipRedis)('tls beside host and port applies, also to the nodes that a cluster names', async () => {
  const cwd = mkdtempSync(join(tmpdir(), 'wrap-tls-'))
  onTestFinished(() => rmSync(cwd, { recursive: true }))
  const request = 'req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=test -addext'.split(' ')
  execFileSync('openssl', [...request, 'subjectAltName=IP:127.0.0.1'], { cwd, stdio: 'ignore' })
  const port = await freePort()
  const node = await startClusterNode(
    ...`--tls-port ${port} --tls-cluster yes --tls-auth-clients no --cluster-announce-ip 127.0.0.1`.split(' '),
    ...[
      '--tls-cert-file',
      join(cwd, 'cert'),
      '--tls-key-file',
      join(cwd, 'key'),
      '--tls-ca-cert-file',
      join(cwd, 'cert'),
    ],
  )
  onTestFinished(node.dispose)
  await node.cli('CLUSTER', 'ADDSLOTSRANGE', 0, 16_383)
  await untilClusterIsUp(node)

  const address = { host: '127.0.0.1', port, tls: { ca: readFileSync(join(cwd, 'cert')) } }
  for (const server of [address, { rootNodes: [address] }]) {
    const { get, errors } = watchedCache(server)
    expect([await get(1), await get(1), errors]).toEqual([1, 1, []])
  }
})
