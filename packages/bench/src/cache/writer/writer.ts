/** Holds the balance that every row has, as a database would. */
export interface Writer {
  read(): Promise<number>
  /** Changes the balance and then invalidates one entry. Resolves with the new balance. */
  write(id: number): Promise<number>
}

export function createWriter(invalidate: (id: number) => Promise<unknown>): Writer {
  let balance = 0
  return {
    read: async () => balance,
    async write(id) {
      const written = ++balance
      await invalidate(id)
      return written
    },
  }
}
