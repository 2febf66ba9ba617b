import { EventEmitter } from 'node:events'
import net from 'node:net'
import { encodeCommand, messageReader } from '../support/resp.js'
import { atTime, FORGET_SCRIPTS } from './redis-clock.js'
import { replaceAll } from './world.js'

const { createConnection } = net

/** A real connection that runs one command at a time. */
class Wire {
  #socket
  #waiting

  constructor(port) {
    const onMessage = (value, text) => this.#waiting.resolve({ value, text })
    this.#socket = createConnection({ port, host: '127.0.0.1', noDelay: true })
    this.#socket.on('data', messageReader(onMessage)).on('error', (error) => this.#waiting?.reject(error))
  }

  send(command) {
    this.#socket.write(encodeCommand(command))
    return new Promise((resolve, reject) => {
      this.#waiting = { resolve, reject }
    })
  }

  end() {
    this.#socket.destroy()
  }
}

/** What node-redis gets for a socket. Commands and replies keep their order, and the seed decides when each arrives. */
class Socket extends EventEmitter {
  readable = true
  writable = true
  destroyed = false
  #network
  #world
  #process
  #last = { sent: -1, run: 0, answered: 0 }
  #isCut = false

  constructor(network, world, { port, signal }) {
    super()
    this.#network = network
    this.#world = world
    this.#process = world.process
    this.wire = new Wire(port)
    this.write = messageReader((command) => this.#send(command))
    signal?.addEventListener('abort', () => this.destroy(new Error('aborted')))
    this.#arrive(() => this.emit('connect'))
  }

  cork() {}
  uncork() {}
  setTimeout() {}
  ref() {}
  unref() {}

  /** What has been sent is still run, as it is over TCP. */
  destroy(error) {
    if (this.destroyed) return
    this.destroyed = true
    queueMicrotask(() => {
      if (error && this.listenerCount('error')) this.emit('error', error)
      this.emit('close', !!error)
    })
  }

  #send(command) {
    const [world, last] = [this.#world, this.#last]
    // Another client's command can come between those of one write, but seldom does.
    const delay = last.sent === world.time && world.chance(0.9) ? 0 : this.#network.delay()
    const more = this.#network.flaws.slowSteps.some((step) => command.some((part) => part.includes(`["${step}",`)))
      ? world.random() * 50
      : 0
    last.sent = world.time
    last.run = Math.max(last.run + 1e-6, world.time + delay + more)
    world.outside(last.run - world.time, () => this.#run(command))
  }

  async #run(command) {
    const cut = this.#world.chance(this.#network.flaws.cutRate) && this.#world.pick(['before', 'after'])
    if (cut === 'before') this.#cut()
    if (this.#isCut) return
    const { text } = await this.wire.send(atTime(this.#world.time, command))
    if (cut === 'after') this.#cut()
    this.#answer(text)
  }

  #answer(text) {
    if (!this.#isCut) this.#arrive(() => this.emit('data', Buffer.from(text, 'latin1')))
  }

  #cut() {
    this.#isCut = true
    this.#arrive(() => this.destroy(new Error('connection reset')))
  }

  #arrive(action) {
    const [world, last] = [this.#world, this.#last]
    const isWithLast = last.answered > world.time && world.chance(0.9)
    last.answered = Math.max(last.answered + 1e-6, isWithLast ? 0 : world.time + this.#network.delay())
    world.after(last.answered - world.time, () => this.destroyed || action(), this.#process)
  }
}

/** Until `end`, takes the place of the network between a world's processes and real Redis servers on loopback. */
export class Network {
  #world
  #sockets = []
  #wires
  #restore

  constructor(world, ports, flaws) {
    this.#world = world
    this.flaws = flaws
    this.#wires = ports.map((port) => new Wire(port))
    const open = (options) => {
      if (!ports.includes(options.port)) throw new Error(`Port ${options.port} is no part of the simulation`)
      this.#sockets.push(new Socket(this, world, options))
      return this.#sockets.at(-1)
    }
    this.#restore = replaceAll([[net, 'createConnection', open]])
  }

  delay() {
    const [world, { latency, slowRate }] = [this.#world, this.flaws]
    return world.random() * (world.chance(slowRate) ? world.pick([30, 30, 150]) : latency)
  }

  /** Runs a command on each server that takes it, and gives all that they answer. */
  async onServers(...command) {
    const replies = await Promise.all(this.#wires.map((wire) => wire.send(command)))
    return replies.flatMap(({ value }) => value)
  }

  async forgetScripts() {
    for (const command of FORGET_SCRIPTS) await this.onServers(...command)
  }

  end() {
    this.#restore()
    for (const wire of [...this.#wires, ...this.#sockets.map(({ wire }) => wire)]) wire.end()
  }
}
