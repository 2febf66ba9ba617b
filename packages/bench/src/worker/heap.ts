/** The bytes that are still in use after a full collection, with typed arrays, which V8 keeps outside its heap. */
export function liveBytes(): number {
  if (!gc) throw new Error('Measuring the heap needs node --expose-gc.')
  // The second collection takes what only weak references and finalizers held during the first.
  gc()
  gc()
  const { heapUsed, arrayBuffers } = process.memoryUsage()
  return heapUsed + arrayBuffers
}
