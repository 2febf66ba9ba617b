/** The copy of a module that is measured. */
export const MEASURED = 0

/** The copies that are warmed first, so that the compiler can no longer fit a library's code to one method. */
export const OTHERS: readonly number[] = Array.from({ length: 20 }, (_, index) => index + 1)

/**
 * Loads a module anew for each number, while the modules that it imports stay shared. Classes made by one factory would
 * share their compiled code and its type feedback. Copies are like a real program: the library's code serves them all,
 * and each class and each call site has code of its own.
 */
export function importCopy<Module>(specifier: string, parent: string, copy: number): Promise<Module> {
  return import(new URL(`${specifier}?copy=${copy}`, parent).href)
}
