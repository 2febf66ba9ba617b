import type { Redis } from 'ioredis'
import { openIoredis } from '../peers/clients.js'

const END = 'the end of the count'
const SUM_OF_KEYS = `
local bytes = 0
for _, key in ipairs(redis.call('KEYS', '*')) do bytes = bytes + redis.call('MEMORY', 'USAGE', key, 'SAMPLES', 0) end
return bytes`

/** Asks Redis what a library has done, over a connection of its own. */
export class RedisProbe {
  static async open(url: string): Promise<RedisProbe> {
    return new RedisProbe(await openIoredis(url))
  }

  private constructor(private readonly client: Redis) {}

  /** How many keys Redis was asked for, and found, during an action. */
  async readsDuring(action: () => Promise<unknown>): Promise<number> {
    await this.client.config('RESETSTAT')
    await action()
    return Number(/keyspace_hits:(\d+)/.exec(await this.client.info('stats'))?.[1])
  }

  /** How many commands clients sent during an action. Those that a script runs are not among them. */
  async commandsDuring(action: () => Promise<unknown>): Promise<number> {
    const monitor = await this.client.monitor()
    let commands = 0
    const ended = new Promise<number>((resolve) => {
      monitor.on('monitor', (_time, [, argument]: string[], source: string) => {
        if (argument === END) resolve(commands)
        else if (source !== 'lua') commands++
      })
    })
    await action()
    await this.client.echo(END)
    return ended.finally(() => monitor.disconnect())
  }

  /** The size of all keys with their values. Unlike `used_memory`, it leaves out the buffers of connections. */
  async bytes(): Promise<number> {
    return (await this.client.eval(SUM_OF_KEYS, 0)) as number
  }

  async empty(): Promise<void> {
    await this.client.flushall()
  }
}
