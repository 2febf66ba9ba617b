/** A promise that the test settles, to put a race in a chosen order. */
export function gate() {
  let open
  let fail
  const promise = new Promise((resolve, reject) => {
    open = resolve
    fail = reject
  })
  return { promise, open, fail }
}
