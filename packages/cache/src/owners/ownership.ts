import type { CacheObject } from '../api/cache-object.js'
import type { Basis } from '../engine/basis.js'
import type { Owner } from '../engine/request/request.js'
import { digestOf } from '../keys/digest.js'
import { tagName } from '../keys/key.js'
import { privateFingerprint } from '../keys/key-owner.js'
import { processWide } from '../process-wide.js'
import { identityOf, type Judgement, judgementOf, type Look, NO_LOOK } from './look.js'
import { type ApartMark, type Group, type Meetings, meetingsOf } from './meetings.js'
import { classOf, type SharingRule } from './sharing-rule.js'

/** Identities mean something else in each process. */
const thisProcess: { fingerprint?: string } = /* @__PURE__ */ processWide('fingerprint', () => ({}))

/** Says whose entries those of one method on one object are. */
export class Ownership {
  #last: ObjectOwner | undefined

  /** @param rulesOfClass Those of all the object's cached methods. */
  constructor(
    readonly rule: SharingRule,
    readonly target: object,
    readonly rulesOfClass: () => readonly SharingRule[],
  ) {}

  /** Gives nothing if the object does not matter. From now on the cache has met it. */
  in(cache: CacheObject): Owner | undefined {
    if (this.#last?.holdsIn(cache)) return this.#last
    if (!this.#mattersIn(cache)) return undefined
    this.#last = new ObjectOwner(this, cache)
    return this.#last
  }

  /**
   * What the object's entries are found by in memory, if that is known without meeting it. A call that runs past the cache,
   * as one in a transaction does, must not count as a meeting.
   *
   * @param shared Stands for the entries that belong to no object.
   */
  aliasIn(cache: CacheObject, shared: object): object | undefined {
    const last = this.#last
    if (last?.holdsIn(cache)) return last.alias ?? shared
    return this.#mattersIn(cache) ? undefined : shared
  }

  #mattersIn(cache: CacheObject): boolean {
    return (this.rule.scope ?? cache.scope) !== 'class'
  }
}

/** One verdict on an object. It holds until a string of the object is set anew, or its like turn out to differ. */
class ObjectOwner implements Owner {
  readonly tag: string | undefined
  readonly alias: object | undefined
  readonly #meetings: Meetings
  /** Absent unless its look can change. */
  readonly #judgement: Judgement | undefined
  readonly #look: Look
  /** The object's like, and its class's. Either is absent where it does not matter. */
  readonly #objects: Group | undefined
  readonly #classes: Group | undefined
  readonly #mark: ApartMark | undefined
  /** Of those three, any that could yet set it apart. */
  readonly #watched: readonly { readonly differs: boolean }[]
  readonly #isApart: boolean
  readonly #variant: string
  /** A text that is made anew would be hashed anew, at each hit. */
  #last: { readonly start: string; readonly whole: string } | undefined

  constructor(
    private readonly ownership: Ownership,
    private readonly cache: CacheObject,
  ) {
    const { rule, target } = ownership
    const type = classOf(target)
    const ofClass = rule.forClass(type)
    this.#meetings = meetingsOf(cache)
    const provided = rule.namesObject || rule.site.static ? [target] : this.#meetings.providedLike(target)
    const isTheOnlyOne = provided.length === 1 && provided[0] === target
    const judgement = isTheOnlyOne ? undefined : judgementOf(target)
    this.#look = judgement?.look ?? NO_LOOK
    this.#judgement = this.#look.strings.length ? judgement : undefined
    this.#objects = isTheOnlyOne ? undefined : this.#meetings.objectsOf(type)
    this.#objects?.meet(this.#look.things)
    if (provided !== 'for each use') for (const other of provided) this.#objects?.meet(judgementOf(other).look.things)

    this.#classes = rule.namesObject ? undefined : this.#meetings.classesWith(ofClass.source)
    this.#classes?.meet(identityOf(type))
    const mayHaveTwin = !!this.#classes && (rule.isDefinedTwice || ofClass.isInherited)
    this.#mark = this.#look.things || mayHaveTwin ? this.#meetings.markFor(ofClass.kindOfKey) : undefined
    const witnesses = [this.#objects, this.#classes, this.#mark].filter((witness) => !!witness)
    this.#isApart = (provided === 'for each use' && !!this.#look.things) || witnesses.some(({ differs }) => differs)
    this.#watched = this.#isApart ? [] : witnesses
    this.tag = this.#isApart ? undefined : this.#mark?.tag
    this.#variant = ofClass.variant + this.#variantOfObject(mayHaveTwin ? type : undefined)
    if (this.#variant && ofClass.lastAlias?.variant !== this.#variant) ofClass.lastAlias = { variant: this.#variant }
    this.alias = this.#variant ? ofClass.lastAlias : undefined
  }

  get note(): string | undefined {
    const { dataFields, thingFields } = this.#look
    const parts = [
      dataFields.length && `equal values in ${dataFields.join(', ')}`,
      this.#isApart && `the very same ${thingFields.join(', ') || 'class'}, and so in this process`,
    ].filter(Boolean)
    if (!parts.length) return undefined
    return `It is shared only by objects with ${parts.join(', and ')}. If no result depends on that, set scope: 'class'.`
  }

  variantFrom(start: string): string {
    if (this.#last?.start !== start) this.#last = { start, whole: start + this.#variant }
    return this.#last.whole
  }

  holdsIn(cache: CacheObject): boolean {
    for (const { differs } of this.#watched) if (differs) return false
    return cache === this.cache && (!this.#judgement || this.#judgement.look === this.#look)
  }

  isUnchanged(): boolean {
    return !this.#judgement || this.#judgement.look === this.#look
  }

  startAsItWas<Result>(method: () => Result): Result {
    return judgementOf(this.ownership.target).startAs(this.#look, method)
  }

  confirm({ names, tokens }: Basis): Promise<boolean> | undefined {
    if (this.tag) return this.#mark?.allowsSharing(tokens?.[names.indexOf(tagName(this.tag))])
    if (this.cache.engine.store.isInProcess || !(this.#objects?.differs || this.#classes?.differs)) return undefined
    const { target, rulesOfClass } = this.ownership
    const marks = rulesOfClass().map((rule) => this.#meetings.markFor(rule.forClass(classOf(target)).kindOfKey))
    return Promise.all(marks.map((mark) => mark?.write())).then(() => true)
  }

  /** @param twin The class, if another may have the same source. */
  #variantOfObject(twin: object | undefined): string {
    const { digest, things } = this.#look
    if (!this.#isApart) return (digest && `,fields ${digest}`) + (this.tag ? ',shared' : '')
    thisProcess.fingerprint ??= privateFingerprint()
    return `,object ${digestOf(`${thisProcess.fingerprint} ${twin ? identityOf(twin) : ''} ${digest} ${things}`)}`
  }
}
