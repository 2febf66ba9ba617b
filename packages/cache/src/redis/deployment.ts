/** A standalone server, a cluster or a set of sentinels, behind one interface. */
export interface Deployment {
  /** Set where another master would take another connection. */
  readonly isOneEndpoint?: true
  /** Throws for options that node-redis refuses, where making the deployment has not. */
  check?(): unknown
  /** @param onLost Hears that a connection to a master has ended, or leads to one that has been deposed. */
  connect(onLost: (master?: string) => void): Promise<unknown>
  /** Sends a command whose keys are all in the slot of `key`. It always goes to a master: a replica may lag. */
  send(key: string, args: readonly string[]): Promise<unknown>
  /** The names of the masters, as far as they are known by now. */
  masters(): readonly string[]
  /** Present in a cluster. Gives nothing while the key's master is unknown. */
  masterOf?(key: string): string | undefined
  /** Adds to `start` until that makes a key on a master. Gives nothing if no such key belongs there. */
  keyOn(master: string, start: string): string | undefined
}
