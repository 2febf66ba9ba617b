/** Past any of these, a call runs uncached with a warning. Sizes are roughly characters of JSON. */
export const LIMITS = {
  valueSize: 32_000_000,
  keySize: 1_000_000,
  nesting: 500,
  tags: 1000,
} as const
