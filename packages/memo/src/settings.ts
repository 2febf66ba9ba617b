/** What `configureMemo` has set for the process. */
export const settings: { enabled: boolean; defaultTtl: number; keySpecifier: (() => unknown) | undefined } = {
  enabled: true,
  defaultTtl: Infinity,
  keySpecifier: undefined,
}
