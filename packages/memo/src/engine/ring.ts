/** A link in a circular list. One link stands for the list itself: its `newer` is the oldest, its `older` the newest. */
export class Link {
  older: Link = this
  newer: Link = this

  unlink(): void {
    this.older.newer = this.newer
    this.newer.older = this.older
    this.older = this.newer = this
  }

  /** Makes `link` the newest of this list, whether or not it was in it. */
  push(link: Link): void {
    link.older.newer = link.newer
    link.newer.older = link.older
    link.older = this.older
    link.newer = this
    this.older.newer = link
    this.older = link
  }
}
