export const ID_LENGTH = 16

/** Hex digits that nothing else in a store has. */
export function randomId(): string {
  return crypto
    .randomUUID()
    .slice(-ID_LENGTH - 1)
    .replace('-', '')
}
