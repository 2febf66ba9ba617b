import type { Classes } from './classes.js'
import { copyPlain, decode } from './decode.js'
import { Encoder } from './encode.js'

/** A result as it was when its method fulfilled. */
export class Snapshot {
  /**
   * @param form `raw`: `data` is the result itself. `json`: it is a copy, all plain data. `marked`: it is a tree that
   * needs decoding.
   */
  constructor(
    readonly form: 'raw' | 'json' | 'marked',
    readonly data: unknown,
    private readonly classes: Classes,
  ) {}

  /** Throws a `WrapError` when a copy of `result` would not equal it. */
  static of(result: unknown, serialize: boolean, classes: Classes): Snapshot {
    if (!serialize) return new Snapshot('raw', result, classes)
    const encoder = new Encoder(classes, 'result')
    const tree = encoder.encode(result)
    return new Snapshot(encoder.marked ? 'marked' : 'json', tree, classes)
  }

  /** The result for one caller: a copy of its own, unless the snapshot is raw. Throws if a class's `decode` does. */
  take(): unknown {
    if (this.form === 'json') return copyPlain(this.data)
    return this.form === 'raw' ? this.data : decode(this.data, this.classes)
  }
}
